//! Writes the object file.

mod compile;
mod data;
mod unwind;

use std::mem::take;

use cranelift_codegen::ir::Signature;
use cranelift_module::{FuncId, Linkage, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use miniagdac_runtime::tables::RootMap;

use crate::Error;
use crate::emitter::Body;
use crate::target::Target;
use crate::unit::{Piece, Unit};

pub fn write(mut unit: Unit, target: &Target) -> Result<Vec<u8>, Error> {
    let builder = ObjectBuilder::new(target.isa.clone(), "miniagda", default_libcall_names());
    let mut module = ObjectModule::new(builder.map_err(Error::internal)?);
    let mut bodies = Vec::new();
    for piece in &mut unit.pieces {
        let id = declare(&mut module, piece)?;
        bodies.extend(piece.body.take().map(|body: Body| (id, body)));
    }

    let mut code = compile::compile_all(bodies, target)?;
    let mut roots = RootMap {
        sites: take(&mut unit.tables.entry_sites),
        nodes: take(&mut unit.tables.graph.nodes),
    };
    for piece in &mut code {
        module
            .define_function_bytes(piece.id, piece.alignment, &piece.bytes, &piece.relocations)
            .map_err(Error::internal)?;
        roots.sites.append(&mut piece.sites);
    }
    data::define(&mut module, &mut unit, &roots)?;

    let mut product = module.finish();
    unwind::add(&mut product, &code, &*target.isa)?;
    for id in code.iter().map(|piece| piece.id) {
        let symbol = product.function_symbol(id);
        product.object.symbol_mut(symbol).name =
            symbol_name(&unit.pieces[id.as_u32() as usize].name);
    }
    product.emit().map_err(Error::internal)
}

/// The program's functions are local symbols, which get their names only at the end: those may be
/// the same as each other's, or as the C library's.
fn declare(module: &mut ObjectModule, piece: &Piece) -> Result<FuncId, Error> {
    // Each call carries its own signature, so the module's is never read.
    let signature = Signature::new(module.isa().default_call_conv());
    let id = match (&piece.body, piece.is_exported) {
        (None, _) => module.declare_function(&piece.name, Linkage::Import, &signature),
        (Some(_), true) => module.declare_function(&piece.name, Linkage::Export, &signature),
        (Some(_), false) => module.declare_anonymous_function(&signature),
    };
    id.map_err(Error::internal)
}

/// A zero byte would end the name, and linkers take what follows `@` for a version.
fn symbol_name(name: &str) -> Vec<u8> {
    name.replace(['\0', '@'], "_").into_bytes()
}
