//! The notes that say why a comparison failed.

use super::compare::Mismatch;
use crate::classic::evaluation::{Bound, Semantics, Value};
use crate::classic::report::polarity_name;
use crate::classic::sizes::Unproved;
use crate::classic::termination::TerminationError;
use crate::diagnostic::Coded;

impl Semantics {
    /// `said` holds the values that `error` shows already.
    pub fn explain(&mut self, error: Coded, said: &[&String], mismatch: Mismatch) -> Coded {
        match mismatch {
            Mismatch::Values(a, b) | Mismatch::SpineLengths(a, b) => {
                let (a, b) = (self.show(&a), self.show(&b));
                match (said.contains(&&a) && said.contains(&&b), a == b) {
                    (_, true) => {
                        error.note(format!("two different things are both shown as `{a}`"))
                    }
                    (true, _) => error,
                    _ => error.note(format!("`{a}` is not `{b}`")),
                }
            }
            Mismatch::Types(a, b) => {
                let (a, b) = (self.show(&a), self.show(&b));
                error.note(format!("past an erased argument, a `{a}` meets a `{b}`"))
            }
            Mismatch::Polarities(found, expected) => {
                let names = (polarity_name(found), polarity_name(expected));
                let error = error.note(format!("one binder is {}, the other {}", names.0, names.1));
                match found.is_erased() != expected.is_erased() {
                    true => error.help("convert a function by hand, as in `\\ x -> f x`"),
                    false => error,
                }
            }
            Mismatch::Size(unproved) => self.explain_sizes(error, "cannot show", &unproved),
            Mismatch::Cycle(unproved) => {
                self.explain_sizes(error, "it would close a cycle to assume", &unproved)
            }
            Mismatch::Measure(unproved) => {
                let error = TerminationError::Measure.at(error.primary.span);
                self.explain_sizes(error, "cannot show", &unproved)
            }
            Mismatch::MeasureNotReached => TerminationError::NoMeasure.at(error.primary.span),
            Mismatch::InfiniteLevel => error.note("no type lies in `Set #`"),
        }
    }

    fn explain_sizes(&mut self, error: Coded, verb: &str, unproved: &Unproved) -> Coded {
        let goal = self.show_bound(&unproved.goal);
        let known: Vec<String> = unproved.known.iter().map(|it| self.show_bound(it)).collect();
        error.note(format!("{verb} {goal}")).note(match known.is_empty() {
            true => "there are no hypotheses on sizes here".to_owned(),
            false => format!("the hypotheses are {}", known.join(", ")),
        })
    }

    fn show_bound(&mut self, bound: &Bound) -> String {
        let mut side = |sizes: &[Value]| {
            let shown: Vec<String> = sizes.iter().map(|size| self.show(size)).collect();
            if shown.len() == 1 { shown.concat() } else { format!("|{}|", shown.join(", ")) }
        };
        let sign = if bound.is_strict { "<" } else { "<=" };
        format!("`{} {sign} {}`", side(&bound.left), side(&bound.right))
    }
}
