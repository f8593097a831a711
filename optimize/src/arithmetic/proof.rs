//! The check that every replacement must pass. Guessing, simplifying and emitting may all be
//! wrong: what is proved here is the very code that goes into the program.
//!
//! Run the original body with each recursive call replaced by the candidate, then run the
//! candidate itself. If they agree on every path, then by induction on the length of a computation
//! the candidate gives the original's result, or its failure, wherever the original terminates.

use super::execute::{Run, Setting, Stop};
use super::needs::Licence;
use super::report::Obstacle;
use super::routine::Routine;
use super::symbolic::{Budget, Hypotheses, Path, Polynomial, Value, explore};
use miniagdac_ir::Function;

/// Proves that `candidate` may replace a routine, given the candidates in `setting` for its calls.
pub fn prove(
    setting: Setting,
    routine: &Routine,
    candidate: &Function,
    licence: Licence,
    budget: &Budget,
) -> Result<(), Stop> {
    let paths = explore(&Hypotheses::default(), budget, |path| {
        let original = setting.run_original(routine, path)?;
        let replacement = setting.run_candidate(candidate, path)?;
        match compare(&original, &replacement, licence, path) {
            Err(obstacle) if !path.is_absurd() => Err(Stop::Obstacle(obstacle)),
            Ok(()) | Err(_) => Ok(()),
        }
    });
    paths.map(drop)
}

fn compare(
    original: &Run,
    replacement: &Run,
    licence: Licence,
    path: &mut Path,
) -> Result<(), Obstacle> {
    let is_natural = |difference: &Polynomial| {
        is_numerator_in(difference, &replacement.value)
            || path.ask(|facts, budget| facts.imply(difference, budget))
    };
    if !replacement.differences.iter().all(is_natural)
        || !path.are_equal(&original.value, &replacement.value)
    {
        return Err(Obstacle::Unproved);
    }
    match replacement.needs.fit(&original.needs, licence) {
        true => Ok(()),
        false => Err(Obstacle::Needs),
    }
}

/// A number in the result equals one of the original's, so its numerator is not negative.
fn is_numerator_in(number: &Polynomial, result: &Value) -> bool {
    match result {
        Value::Scalar(scalar) => scalar.numerator() == *number,
        Value::Node(node) => node.children.iter().any(|child| is_numerator_in(number, child)),
    }
}
