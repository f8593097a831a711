//! What the code generator finds out before it writes code.

pub mod constants;
pub mod liveness;
pub mod statics;
pub mod usage;
pub mod values;

use cranelift_codegen::entity::SecondaryMap;
use miniagdac_ir::{FunctionId, Program, Statement};
use rustc_hash::FxHashSet;

use usage::Usage;
use values::ValueFlow;

/// What is known about the whole program, and stays as it is.
pub struct Knowledge<'a> {
    pub program: &'a Program,
    pub usages: SecondaryMap<FunctionId, Usage>,
    pub values: ValueFlow,
    /// The positions of the fields that some `Fill` writes.
    pub filled_fields: FxHashSet<u32>,
}

impl<'a> Knowledge<'a> {
    pub fn new(program: &'a Program) -> Self {
        let usages = usage::find(program);
        let mut filled_fields = FxHashSet::default();
        for function in &program.functions {
            function.body.for_each_block(&mut |block| {
                filled_fields.extend(block.statements.iter().filter_map(|it| match it {
                    Statement::Fill { field, .. } => Some(*field),
                    _ => None,
                }));
            });
        }
        Knowledge { program, values: ValueFlow::find(program, &usages), usages, filled_fields }
    }
}
