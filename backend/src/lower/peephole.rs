//! Merges two shifts in a row, such as the one that tags a product and a division by a power of two,
//! and two additions of constants. Arithmetic mostly waits for its own results, so each saves a cycle.

use cranelift_codegen::ir::{InstBuilder, InstructionData, Opcode, Value};

use super::words::FastPath;

impl FastPath<'_, '_> {
    /// The two operands, if the value comes from such an operation with a constant.
    pub fn with_constant(&self, value: Value, operation: Opcode) -> Option<(Value, i64)> {
        let graph = &self.emitter.builder.func.dfg;
        let definition = |value| Some(graph.insts[graph.value_def(value).inst()?]);
        let InstructionData::Binary { opcode, args: [left, right] } = definition(value)? else {
            return None;
        };
        let InstructionData::UnaryImm { imm, .. } = definition(right)? else { return None };
        (opcode == operation).then_some((left, imm.bits()))
    }

    /// `shift` is `Ishl`, `Ushr` or `Sshr`.
    pub fn shift(&mut self, shift: Opcode, value: Value, distance: u32) -> Value {
        let distance = i64::from(distance);
        let merged =
            self.with_constant(value, shift).map(|(operand, first)| (operand, first + distance));
        let (value, distance) =
            merged.filter(|it| it.1 < u64::BITS.into()).unwrap_or((value, distance));
        match shift {
            Opcode::Ishl => self.emitter.ins().ishl_imm_u(value, distance),
            Opcode::Ushr => self.emitter.ins().ushr_imm_u(value, distance),
            _ => self.emitter.ins().sshr_imm_u(value, distance),
        }
    }

    /// It wraps.
    pub fn add_constant(&mut self, value: Value, constant: u64) -> Value {
        let (value, first) = self.with_constant(value, Opcode::Iadd).unwrap_or((value, 0));
        self.emitter.ins().iadd_imm_s(value, first.wrapping_add_unsigned(constant))
    }
}
