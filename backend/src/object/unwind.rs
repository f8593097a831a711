//! The `.eh_frame` section, with which debuggers and profilers walk the stack.
//!
//! `cranelift_object` writes one only for functions that it compiles itself, and with absolute
//! addresses, which not every linker accepts in a position-independent executable.

use cranelift_codegen::gimli::write::{
    Address, EhFrame, EndianVec, FrameTable, RelocateWriter, Relocation, RelocationTarget,
};
use cranelift_codegen::gimli::{DW_EH_PE_pcrel, DW_EH_PE_sdata4, LittleEndian};
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::isa::unwind::UnwindInfo;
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
