//! What the classic checker does for a program that was checked elsewhere: it finds the grammar of
//! `main`'s arguments.

use crate::budget::Budget;
use crate::classic::evaluation::{
    ArgumentFacts, ConstructorFacts, DataFacts, Environment, Semantics,
};
use crate::core::{Constructor, DataType, FunctionId, Program};
use crate::diagnostic::{Coded, Severity};

/// Makes `main` the program's entry. It is an error for it to assume an erased value.
pub(crate) fn describe_main(program: &mut Program, main: FunctionId, steps: u64) -> Vec<Coded> {
    let mut semantics = adopt(std::mem::take(program), steps);
    let span = semantics.program[main].span;
    let (main, assumption) = semantics.describe_main(main);
    let trusted = semantics.take_trusted().into_iter().map(|rule| rule.at(span));
    let mut errors: Vec<Coded> = assumption.into_iter().chain(trusted).collect();
    errors.iter_mut().for_each(|it| it.diagnostic.severity = Severity::Error);
    *program = Program { main: Some(main), ..semantics.program };
    errors
}

/// Knows enough to evaluate the program's types. It has no sizes, eta or forced arguments.
fn adopt(mut program: Program, steps: u64) -> Semantics {
    let functions = std::mem::take(&mut program.functions);
    let data_types = std::mem::take(&mut program.data_types);
    let constructors = std::mem::take(&mut program.constructors);
    let mut semantics = Semantics::new(program, Budget::new(steps, Default::default()));
    for data in data_types {
        let polarities: Vec<_> = data.ty.telescope().0.iter().map(|it| it.polarity).collect();
        let first = data.constructors.first().map(|id| &constructors[id.0 as usize]);
        let count = first.map_or(polarities.len(), parameter_count);
        let former = semantics.suspend(&Environment::default(), &data.ty);
        let facts =
            DataFacts { is_complete: true, ..DataFacts::unexamined(former, count, polarities) };
        semantics.declare_data(DataType { constructors: Vec::new(), ..data }, facts);
    }
    for constructor in constructors {
        let facts = ConstructorFacts {
            parameter_count: parameter_count(&constructor),
            span: Default::default(),
            parameter_patterns: None,
            arguments: vec![ArgumentFacts::default(); constructor.arguments.len()],
            is_recursive: true,
            is_projectable: false,
        };
        semantics.declare_constructor(constructor, facts);
    }
    for function in functions {
        let body = function.body.clone();
        let id = semantics.declare_function(function);
        semantics.define_function(id, Some(body));
    }
    semantics
}

fn parameter_count(constructor: &Constructor) -> usize {
    constructor.ty.telescope().0.len() - constructor.arguments.len()
}
