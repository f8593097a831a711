//! Finds a type of integers among the data types, and the functions that are arithmetic on it.
//!
//! ```text
//! data Int { pos (n : Nat); negsuc (n : Nat) }
//! plus (pos m) (pos n) = pos (m + n); plus (pos m) (negsuc n) = ...     is     plus a b = a + b
//! ```
//!
//! What a function does where no argument is negative suggests its formula (`guess`), which is then
//! proved for all signs (`proof`). Names play no part.

mod formula;
mod guess;
mod proof;

use cranelift_entity::SecondaryMap;

pub use formula::Formula;

use super::execute::{Calls, Setting, Stop};
use super::report::{Entry, Report};
use super::routine::{Knowledge, Routine};
use super::symbolic::{Budget, Hypotheses, Path, explore};
use miniagdac_ir::{CallGraph, ConstructorId, Exit, Expr, FieldKind, FunctionId, Program};

/// For one function, and in statements.
const STEPS: usize = 20_000;
const LARGEST_FUNCTION: usize = 100;

/// Two constructors that hold a number `n`, and stand for `n` and for `-1 - n`.
#[derive(Clone, Copy)]
pub struct Integers {
    pub natural: ConstructorId,
    pub negative: ConstructorId,
}

impl Integers {
    pub fn has(self, id: ConstructorId) -> bool {
        id == self.natural || id == self.negative
    }
}

/// A function that is proved to compute a formula.
pub struct Operation {
    pub function: FunctionId,
    pub formula: Formula,
    /// How many of its parameters are integers.
    integer_count: usize,
}

/// The types on which some function of two values is arithmetic, with all their operations.
pub fn find(program: &Program) -> Vec<(Integers, Vec<Operation>)> {
    let pairs = program.constructors.iter().zip(0..).filter_map(|(constructor, id)| {
        let pair = [id, id + 1].map(ConstructorId);
        let holds_a_number = |&id: &ConstructorId| program[id].fields == [FieldKind::Number];
        let is_first = constructor.siblings == (id..id + 2) && !constructor.is_coinductive;
        (is_first && pair.iter().all(holds_a_number)).then_some(pair)
    });
    let mut pairs = pairs.peekable();
    if pairs.peek().is_none() {
        return Vec::new();
    }
    let (graph, mut knowledge) = (CallGraph::new(program), Knowledge::default());
    program.function_ids().for_each(|id| knowledge.is_opaque[id] = graph.is_recursive(id));
    let setting = Setting { program, knowledge: &knowledge, routines: &[], calls: Calls::Run(&[]) };
    let found = pairs.filter_map(|[first, second]| {
        // The wrong way round, `a + b` reads as `a + b + 1`.
        let readings = [(first, second), (second, first)].map(|(natural, negative)| {
            let integers = Integers { natural, negative };
            (integers, operations(setting, &graph, integers))
        });
        let useful = readings.into_iter().filter(|it| it.1.iter().any(|it| it.integer_count > 1));
        useful.min_by_key(|(_, operations)| {
            let size: usize = operations.iter().map(|it| it.formula.size()).sum();
            (std::cmp::Reverse(operations.len()), size)
        })
    });
    found.collect()
}

/// Leaves out the functions that only combine others, which inlining serves as well.
fn operations(setting: Setting, graph: &CallGraph, integers: Integers) -> Vec<Operation> {
    let mut tests_signs: SecondaryMap<FunctionId, bool> = SecondaryMap::new();
    let mut operations = Vec::new();
    for &id in graph.components().iter().flatten().filter(|&&id| !graph.is_recursive(id)) {
        let function = &setting.program[id];
        let (mut matches, mut compares, mut builds) = (false, false, false);
        function.body.for_each_block(&mut |block| match &block.exit {
            Exit::Switch(_, cases, _) => matches |= cases.iter().any(|case| integers.has(case.0)),
            exit => compares |= matches!(exit, Exit::If(..)),
        });
        function.body.for_each_expr(|expr| {
            builds |= matches!(*expr, Expr::Construct(id, _) if id == integers.negative);
        });
        let calls_such = graph.callees(id).iter().any(|&callee| tests_signs[callee]);
        let is_small = !function.is_constant && function.body.size() <= LARGEST_FUNCTION;
        if (matches || compares && builds || calls_such) && is_small {
            let operation = solve(setting, integers, id);
            tests_signs[id] = operation.is_none();
            operations.extend(operation);
        }
    }
    operations
}

fn solve(setting: Setting, integers: Integers, function: FunctionId) -> Option<Operation> {
    let (routine, budget) = (Routine::whole(setting.program, function), Budget::new(STEPS));
    let run = |path: &mut Path| setting.run_original(&routine, path).map(|run| run.value);
    let tree = explore::<_, Stop>(&Hypotheses::default(), &budget, run).ok()?;
    let parameters = guess::integer_parameters(&tree, integers);
    let mut guesses = guess::formulas(&tree, integers, &parameters).into_iter();
    let formula = guesses.find(|it| proof::holds(setting, &routine, integers, it, &budget))?;
    Some(Operation { function, formula, integer_count: parameters.len() })
}

impl Report {
    pub(crate) fn add_operation(&mut self, operation: &Operation, program: &Program) {
        let function = &program[operation.function];
        let outcome = Ok(operation.formula.describe(function.parameters.len(), program));
        self.entries.push(Entry { name: function.name.clone(), outcome });
    }
}
