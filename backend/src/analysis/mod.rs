//! What the code generator finds out before it writes code.

pub mod constants;
pub mod holes;
pub mod liveness;
pub mod representation;
pub mod statics;
pub mod usage;
pub mod values;

use cranelift_codegen::entity::SecondaryMap;
use miniagdac_ir::{FunctionId, Program};

use holes::Holes;
use representation::Representations;
use usage::Usage;
use values::ValueFlow;

/// What is known about the whole program, and stays as it is.
pub struct Knowledge<'a> {
    pub program: &'a Program,
    pub usages: SecondaryMap<FunctionId, Usage>,
    pub values: ValueFlow,
    pub holes: Holes,
    pub representations: Representations,
}

impl<'a> Knowledge<'a> {
    pub fn new(program: &'a Program) -> Self {
        let usages = usage::find(program);
        let holes = Holes::find(program);
        let values = ValueFlow::find(program, &usages, &holes);
        let representations = Representations::choose(program, &values, &holes);
        Knowledge { program, usages, values, holes, representations }
    }
}
