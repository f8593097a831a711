//! The `.eh_frame` section, with which debuggers and profilers walk the stack.
//!
//! `cranelift_object` writes one only for functions that it compiles itself, and with absolute
//! addresses, which not every linker accepts in a position-independent executable.

use cranelift_codegen::gimli::write::{
    Address, EhFrame, EndianVec, FrameTable, RelocateWriter, Relocation, RelocationTarget,
};
use cranelift_codegen::gimli::{DW_EH_PE_pcrel, DW_EH_PE_sdata4, LittleEndian};
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::isa::unwind::{UnwindInfo, UnwindInst};
use cranelift_codegen::{CompiledCode, RegClass};
use cranelift_object::ObjectProduct;
use cranelift_object::object::write::{self, StandardSection};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind};

use super::compile::MachineCode;
use crate::Error;

struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

/// How to unwind one function, without the rules for vector registers. No walk of the stack needs
/// those, and the unwinder of `perf` gives up at a register that it does not know.
pub fn describe(code: &mut CompiledCode, isa: &dyn TargetIsa) -> Result<Option<UnwindInfo>, Error> {
    code.buffer.unwind_info.retain(|(_, rule)| match rule {
        UnwindInst::SaveReg { reg, .. } => reg.class() == RegClass::Int,
        _ => true,
    });
    code.create_unwind_info(isa).map_err(Error::internal)
}

pub fn add(
    product: &mut ObjectProduct,
    code: &[MachineCode],
    isa: &dyn TargetIsa,
) -> Result<(), Error> {
    let mut common = isa.create_systemv_cie().ok_or_else(|| Error::internal("no unwind format"))?;
    common.fde_address_encoding = DW_EH_PE_pcrel | DW_EH_PE_sdata4;
    let mut table = FrameTable::default();
    let common = table.add_cie(common);
    for (symbol, piece) in code.iter().enumerate() {
        if let Some(UnwindInfo::SystemV(unwind)) = &piece.unwind {
            table.add_fde(common, unwind.to_fde(Address::Symbol { symbol, addend: 0 }));
        }
    }
    let mut frames = EhFrame(Section { bytes: EndianVec::new(LittleEndian), relocations: vec![] });
    table.write_eh_frame(&mut frames).map_err(Error::internal)?;

    let section = product.object.section_id(StandardSection::EhFrame);
    product.object.append_section_data(section, frames.0.bytes.slice(), 8);
    for Relocation { offset, target, addend, .. } in frames.0.relocations {
        let RelocationTarget::Symbol(index) = target else { continue };
        let (kind, encoding) = (RelocationKind::Relative, RelocationEncoding::Generic);
        let relocation = write::Relocation {
            offset: offset as u64,
            symbol: product.function_symbol(code[index].id),
            addend,
            flags: RelocationFlags::Generic { kind, encoding, size: 32 },
        };
        product.object.add_relocation(section, relocation).map_err(Error::internal)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use cranelift_codegen::Context;
    use cranelift_codegen::control::ControlPlane;
    use cranelift_codegen::cursor::{Cursor, FuncCursor};
    use cranelift_codegen::ir::{InstBuilder, Signature, types};
    use cranelift_codegen::isa::CallConv;

    use super::*;
    use crate::Options;
    use crate::target::Target;

    /// The DWARF numbers of the registers that have a rule, in a function that saves them all.
    fn described_registers(triple: &str) -> Vec<u16> {
        let target = Target::new(&Options { target: Some(triple.into()) }).unwrap();
        let mut context = Context::new();
        context.func.signature = Signature::new(CallConv::PreserveAll);
        let callee = context.func.import_signature(Signature::new(CallConv::SystemV));
        let block = context.func.dfg.make_block();
        let mut cursor = FuncCursor::new(&mut context.func);
        cursor.insert_block(block);
        let address = cursor.ins().iconst(types::I64, 0);
        cursor.ins().call_indirect(callee, address, &[]);
        cursor.ins().return_(&[]);
        context.compile(&*target.isa, &mut ControlPlane::default()).unwrap();
        let rules = describe(&mut context.take_compiled_code().unwrap(), &*target.isa).unwrap();
        // Cranelift shows its rules in no other way.
        let rules = format!("{rules:?}");
        let numbers = rules.split(" Offset(").skip(1).filter_map(|rest| rest.split(',').next());
        numbers.map(|number| number.parse().unwrap()).collect()
    }

    #[test]
    fn only_general_registers_have_rules() {
        for (triple, frame_pointer, count) in [("x86_64", 6, 16), ("aarch64", 29, 31)] {
            let registers = described_registers(triple);
            assert!(registers.contains(&frame_pointer) && registers.contains(&0), "{registers:?}");
            assert!(registers.iter().all(|&register| register < count), "{registers:?}");
        }
    }
}
