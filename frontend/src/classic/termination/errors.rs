//! What can be wrong with a recursion.

use super::matrix::{Change, Matrix};
use super::size_change::Call;
use crate::core::Program;
use crate::diagnostic::{Coded, problems};

const ARGUMENTS_EXPLAINED: usize = 8;
const CALLS_SHOWN: usize = 8;

problems! {
    pub enum TerminationError<'a> {
        MayLoop { name: &'a str } = error("may-not-terminate", "`{name}` may not terminate")
            .help("recurse on a variable from a constructor pattern of the clause, or on a smaller size");
        Unproductive { name: &'a str } = error("may-not-be-productive", "`{name}` may not be productive")
            .help("match a size as `($ i)` and recurse at `i`; for unsized codata, put the call directly under a constructor");
        TooManyPaths { name: &'a str, steps: u64 }
            = error("too-many-call-paths", "showing that `{name}` terminates takes more than the budget of {steps} steps")
            .note("its calls shuffle the arguments in too many ways to follow")
            .help("recurse on one argument that stays in its place, or raise the limit with `--budget STEPS`");
        Measure = error("measure-not-decreasing", "the measure does not decrease")
            .label("in this recursive call");
        NoMeasure = error("measure-not-reached", "this clause has no measure to decrease")
            .label("so it cannot make a recursive call")
            .help("give it a pattern for each argument before the measure");
    }
}

impl TerminationError<'_> {
    /// For a cycle of `calls` in which nothing descends. `matrix` is what they do together.
    pub fn of_cycle(program: &Program, calls: &[&Call], matrix: &Matrix) -> Coded {
        let function = &program[calls[0].caller];
        let error = match function.is_cofun {
            true => TerminationError::Unproductive { name: &function.name },
            false => TerminationError::MayLoop { name: &function.name },
        };
        let mut error = error.at(calls[0].span).label(match calls.len() {
            1 => "no argument decreases in this call",
            _ => "no argument decreases in the cycle of calls that starts here",
        });
        for (number, call) in calls.iter().enumerate().skip(1).take(CALLS_SHOWN) {
            if calls[..number].iter().all(|earlier| earlier.span != call.span) {
                error = error.also(call.span, "and goes through this call");
            }
        }
        for (position, pair) in (1..).zip(&calls[0].arguments).take(ARGUMENTS_EXPLAINED) {
            let Some((argument, pattern)) = *pair else { continue };
            let [argument, pattern] =
                [argument, pattern].map(|it| excerpt(program.sources.text(it)));
            let fact = match (matrix.diagonal(position), calls.len()) {
                (Change::SAME, 1) => format!("`{argument}` is no smaller than `{pattern}`"),
                (Change::UNKNOWN, 1) => {
                    format!("`{argument}` is not known to be smaller than `{pattern}`")
                }
                (_, 1) => format!("`{argument}` is larger than `{pattern}`"),
                (Change::SAME, _) => format!("`{pattern}` comes back no smaller"),
                (Change::UNKNOWN, _) => format!("`{pattern}` is not known to come back smaller"),
                _ => format!("`{pattern}` comes back larger"),
            };
            error = error.note(format!("argument {position}: {fact}"));
        }
        error
    }
}

/// The start of a piece of source, on one line.
fn excerpt(text: &str) -> String {
    let mut words: Vec<&str> = text.split_whitespace().take(13).collect();
    if let Some(surplus) = words.get_mut(12) {
        *surplus = "...";
    }
    words.join(" ")
}
