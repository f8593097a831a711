//! The size-change test for termination and productivity.
//!
//! Each call has a matrix that says how far each argument lies below each pattern. The matrices
//! are closed under composition. The block terminates if every matrix from a function to itself
//! has a cycle of arguments that descends: an endless chain of calls would repeat one such matrix
//! for ever. Standing under a coconstructor of unsized codata counts as one more argument.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::errors::TerminationError;
use crate::classic::{Elaborator, Result};
use crate::core::FunctionId;
use crate::diagnostic::Coded;
use crate::source::Span;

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

    /// What becomes of the argument at `position` in its own place.
    pub fn diagonal(&self, position: usize) -> Change {
        self.0
            .iter()
            .find(|it| (it.0, it.1) == (position, position))
            .map_or(Change::UNKNOWN, |it| it.2)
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
    /// The same without the entries that rest on trust, if there are any.
    pub sure_matrix: Option<Matrix>,
    pub span: Span,
    /// Each argument, with the pattern at its position.
    pub arguments: Vec<Option<(Span, Span)>>,
}

/// A chain of calls, with what they do together.
struct Chain<'a> {
    /// The chain before the last call, by its place among those found.
    earlier: Option<usize>,
    last: &'a Call,
    matrix: Matrix,
}

impl Elaborator {
    pub fn check_termination(&mut self) -> Result<()> {
        let calls = std::mem::take(&mut self.findings.calls);
        let mut by_caller: BTreeMap<FunctionId, Vec<&Call>> = BTreeMap::new();
        calls.iter().for_each(|call| by_caller.entry(call.caller).or_default().push(call));
        let error =
            by_caller.keys().find_map(|start| self.cycle_without_descent(*start, &by_caller));
        self.findings.calls = calls;
        error.map_or(Ok(()), |error| self.excuse(error))
    }

    /// Looks at the cycles in which `start` is the first function of the block. That is enough: an
    /// endless chain has a first among the functions that it keeps coming back to.
    fn cycle_without_descent(
        &mut self,
        start: FunctionId,
        by_caller: &BTreeMap<FunctionId, Vec<&Call>>,
    ) -> Option<Coded> {
        let calls_from =
            |caller| by_caller.get(&caller).into_iter().flatten().filter(|it| it.callee >= start);
        let mut queue: VecDeque<Chain> = calls_from(start)
            .map(|last| Chain { earlier: None, last, matrix: last.matrix.clone() })
            .collect();
        let (mut found, mut seen) = (Vec::<Chain>::new(), FxHashSet::default());
        while let Some(chain) = queue.pop_front() {
            if !seen.insert((chain.last.callee, chain.matrix.clone())) {
                continue;
            }
            if chain.last.callee == start && !chain.matrix.has_descending_cycle() {
                let chains = std::iter::successors(Some(&chain), |it| Some(&found[it.earlier?]));
                let mut calls: Vec<&Call> = chains.map(|it| it.last).collect();
                calls.reverse();
                return Some(TerminationError::of_cycle(
                    &self.semantics.program,
                    &calls,
                    &chain.matrix,
                ));
            }
            for last in calls_from(chain.last.callee) {
                self.semantics.budget.spend(8 + 2 * chain.matrix.0.len() as u64).then_some(())?;
                let matrix = chain.matrix.then(&last.matrix);
                queue.push_back(Chain { earlier: Some(found.len()), last, matrix });
            }
            found.push(chain);
        }
        None
    }
}
