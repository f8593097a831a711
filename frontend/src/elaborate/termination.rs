//! The size-change test for termination and productivity.
//!
//! Each call has a matrix that says how far each argument lies below each pattern. The matrices
//! are closed under composition. The block terminates if every matrix from a function to itself
//! has a cycle of arguments that descends: an endless chain of calls would repeat one such matrix
//! for ever. Standing under a coconstructor of unsized codata counts as one more argument.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Elaborator, Result};
use crate::core::FunctionId;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

const ARGUMENTS_EXPLAINED: usize = 8;

/// What lies between an expression and the root of its clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guard {
    /// Only lambdas, branches and the bodies of `let`s.
    Root,
    /// Those, and at least one coconstructor of unsized codata.
    Guarded,
    Unguarded,
}

/// By how much a value descends; negative is an increase. The range is small, so that there are
/// finitely many matrices. A greater change is a better one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Change(Option<i8>);

impl Change {
    pub const UNKNOWN: Change = Change(None);
    pub const SAME: Change = Change(Some(0));

    pub fn by(descent: i8) -> Change {
        Change((descent >= -2).then_some(descent.min(3)))
    }

    pub fn then(self, next: Change) -> Change {
        self.0.zip(next.0).map_or(Change::UNKNOWN, |(first, second)| Change::by(first + second))
    }
}

/// The known entries, as `(callee's position, caller's position, change)`, in order. Position 0 is
/// the guard, and the arguments follow.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix(Vec<(usize, usize, Change)>);

impl Matrix {
    pub fn new(rows: Vec<Vec<Change>>, guard: Guard) -> Matrix {
        let guard = match guard {
            Guard::Root => Change::SAME,
            Guard::Guarded => Change::by(1),
            Guard::Unguarded => Change::UNKNOWN,
        };
        let entries = (1..)
            .zip(rows)
            .flat_map(|(to, row)| (1..).zip(row).map(move |(from, it)| (to, from, it)));
        Matrix::from_entries(entries.chain([(0, 0, guard)]).collect())
    }

    fn from_entries(mut entries: Vec<(usize, usize, Change)>) -> Matrix {
        entries.retain(|entry| entry.2 != Change::UNKNOWN);
        entries.sort_unstable_by_key(|&(to, from, change)| (to, from, std::cmp::Reverse(change)));
        entries.dedup_by_key(|entry| (entry.0, entry.1));
        Matrix(entries)
    }

    /// This call, and then `next`: sums along a path, and the best of all paths.
    fn then(&self, next: &Matrix) -> Matrix {
        let paths = next.0.iter().flat_map(|&(to, via, second)| {
            let into = &self.0[self.0.partition_point(|entry| entry.0 < via)..];
            into.iter()
                .take_while(move |entry| entry.0 == via)
                .map(move |it| (to, it.1, it.2.then(second)))
        });
        Matrix::from_entries(paths.collect())
    }

    fn has_descending_cycle(&self) -> bool {
        let mut power = self.clone();
        (0..self.0.len()).any(|_| {
            let descends =
                power.0.iter().any(|&(to, from, change)| to == from && change > Change::SAME);
            power = power.then(self);
            descends
        })
    }
}

pub struct Call {
    pub caller: FunctionId,
    pub callee: FunctionId,
    pub matrix: Matrix,
    pub span: Span,
    /// Each argument, with the pattern at its position.
    pub arguments: Vec<Option<(Span, Span)>>,
}

/// A chain of calls, with what they do together.
struct Chain {
    calls: Vec<usize>,
    matrix: Matrix,
}

impl Elaborator {
    pub(super) fn check_termination(&mut self) -> Result<()> {
        let calls = &self.block.calls;
        let single = |(number, call): (usize, &Call)| Chain {
            calls: vec![number],
            matrix: call.matrix.clone(),
        };
        let mut queue: VecDeque<Chain> = calls.iter().enumerate().map(single).collect();
        let mut seen = FxHashSet::default();
        while let Some(chain) = queue.pop_front() {
            let (from, to) =
                (calls[chain.calls[0]].caller, calls[chain.calls[chain.calls.len() - 1]].callee);
            if !seen.insert((from, to, chain.matrix.clone())) {
                continue;
            }
            if from == to && !chain.matrix.has_descending_cycle() {
                let error = self.may_not_terminate(&chain);
                return self.excuse(error);
            }
            for (number, next) in calls.iter().enumerate().filter(|(_, next)| next.caller == to) {
                if !self
                    .kernel
                    .budget
                    .spend(16 + (chain.calls.len() + 4 * chain.matrix.0.len()) as u64)
                {
                    return Ok(());
                }
                let matrix = chain.matrix.then(&next.matrix);
                if !seen.contains(&(from, next.callee, matrix.clone())) {
                    queue
                        .push_back(Chain { calls: [&chain.calls[..], &[number]].concat(), matrix });
                }
            }
        }
        Ok(())
    }

    fn may_not_terminate(&self, chain: &Chain) -> Diagnostic {
        let calls: Vec<&Call> =
            chain.calls.iter().map(|number| &self.block.calls[*number]).collect();
        let function = &self.kernel.program[calls[0].caller];
        let fault = if function.is_cofun { "may not be productive" } else { "may not terminate" };
        let mut error = Diagnostic::error(calls[0].span, format!("`{}` {fault}", function.name));
        error = error.label(match calls.len() {
            1 => "no argument decreases in this call",
            _ => "no argument decreases in the cycle of calls that starts here",
        });
        for (number, call) in calls.iter().enumerate().skip(1) {
            if calls[..number].iter().all(|earlier| earlier.span != call.span) {
                error = error.also(call.span, "and goes through this call");
            }
        }
        let sources = &self.kernel.program.sources;
        for (position, pair) in (1..).zip(&calls[0].arguments).take(ARGUMENTS_EXPLAINED) {
            let Some((argument, pattern)) = pair else { continue };
            let own = chain.matrix.0.iter().find(|it| (it.0, it.1) == (position, position));
            let (argument, pattern) =
                (excerpt(sources.text(*argument)), excerpt(sources.text(*pattern)));
            let fact = match (own.map(|entry| entry.2 == Change::SAME), calls.len()) {
                (Some(true), 1) => format!("`{argument}` is no smaller than `{pattern}`"),
                (Some(false), 1) => format!("`{argument}` is larger than `{pattern}`"),
                (None, 1) => format!("`{argument}` is not known to be smaller than `{pattern}`"),
                (Some(true), _) => format!("`{pattern}` comes back no smaller"),
                (Some(false), _) => format!("`{pattern}` comes back larger"),
                (None, _) => format!("`{pattern}` is not known to come back smaller"),
            };
            error = error.note(format!("argument {position}: {fact}"));
        }
        error.help(match function.is_cofun {
            true => "match a size as `($ i)` and recurse at `i`; for unsized codata, put the call directly under a constructor",
            false => "recurse on a variable from a constructor pattern of the clause, or on a smaller size",
        })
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
