//! Runs functions before and after the pass.

use fastrand::Rng;
use miniagdac_ir::interpret::{Interpreter, Stop, Value};
use miniagdac_ir::{FunctionId, Program};

const BUDGET: u64 = 60_000;

pub fn seeded() -> Rng {
    Rng::with_seed(0)
}

/// Panics on a difference, and counts the runs that agree. Every argument is a number, and a run
/// of the original that gets stuck on one, or does not finish, shows nothing.
pub fn agreements(
    before: &Program,
    after: &Program,
    functions: &[FunctionId],
    runs: usize,
) -> usize {
    let mut random = seeded();
    // As at -O0, an unused argument must not be computed: it may fail.
    let [before, after] = [before, after].map(|program| {
        let mut program = program.clone();
        miniagdac_optimize::defer(&mut program);
        program
    });
    let mut count = 0;
    for &function in functions {
        for run in 0..runs {
            let limit = [2, 4, 9, 9, 30, 120][run % 6];
            let parameters = before[function].parameters.iter();
            let arguments: Vec<u64> = parameters.map(|_| random.u64(0..limit)).collect();
            let expected = outcome(&before, function, &arguments);
            if matches!(expected, Ok(_) | Err(Stop::Failed(_))) {
                let actual = outcome(&after, function, &arguments);
                let [before, after] =
                    [&before, &after].map(|program| program.display_function(function));
                assert!(
                    actual == expected || actual == Err(Stop::OutOfBudget),
                    "on {arguments:?}, {expected:?} became {actual:?}\n{before}\n{after}"
                );
                count += usize::from(actual == expected);
            }
        }
    }
    count
}

fn outcome(program: &Program, function: FunctionId, arguments: &[u64]) -> Result<String, Stop> {
    let mut interpreter = Interpreter::new(program, BUDGET);
    let mut result =
        interpreter.call(function, arguments.iter().map(|n| Value::Small(*n)).collect())?;
    for further in [3, 5] {
        if interpreter.show(result.clone(), 1)? == "<function>" {
            result = interpreter.apply(result, vec![Value::Small(further)])?;
        }
    }
    interpreter.show(result, 10)
}
