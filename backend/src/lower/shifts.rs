//! Merges two shifts in a row, such as the one that tags a product and a division by a power of two.
//! Arithmetic mostly waits for its own results, so each that goes saves a cycle.

use cranelift_codegen::ir::{InstBuilder, InstructionData, Opcode, Value};

use super::words::FastPath;

impl FastPath<'_, '_> {
    /// The operand and the distance, if the value is such a shift by a constant.
    pub fn as_shift(&self, value: Value, shift: Opcode) -> Option<(Value, u32)> {
        let graph = &self.emitter.builder.func.dfg;
        let definition = |value| Some(graph.insts[graph.value_def(value).inst()?]);
        match definition(value)? {
            InstructionData::Binary { opcode, args: [operand, distance] } if opcode == shift => {
                let InstructionData::UnaryImm { imm, .. } = definition(distance)? else {
                    return None;
                };
                Some((operand, imm.bits() as u32))
            }
            _ => None,
        }
    }

    /// `shift` is `Ishl`, `Ushr` or `Sshr`.
    pub fn shift(&mut self, shift: Opcode, value: Value, distance: u32) -> Value {
        let merged =
            self.as_shift(value, shift).map(|(operand, first)| (operand, first + distance));
        let (value, distance) = merged.filter(|it| it.1 < u64::BITS).unwrap_or((value, distance));
        match shift {
            Opcode::Ishl => self.emitter.ins().ishl_imm_u(value, i64::from(distance)),
            Opcode::Ushr => self.emitter.ins().ushr_imm_u(value, i64::from(distance)),
            _ => self.emitter.ins().sshr_imm_u(value, i64::from(distance)),
        }
    }
}
