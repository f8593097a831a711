//! The size-change test for termination and productivity (Lee, Jones and Ben-Amram, 2001).
//!
//! Each call has a matrix that says how far each argument lies below each pattern. The matrices
//! are closed under composition. The block terminates if every matrix from a function to itself
//! has a cycle of arguments that descends: an endless chain of calls would repeat one such matrix
//! for ever. Standing under a coconstructor of unsized codata counts as one more argument.
//!
//! The closure can hold every permutation of the arguments. So it is taken only of the calls that
//! `ranking` leaves, and only of the arguments that might descend for ever.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::components::cyclic_components;
use super::errors::TerminationError;
use super::matrix::{Change, Entry, Matrix};
use super::ranking::without_descending_calls;
use crate::budget::Budget;
use crate::classic::{Elaborator, Failure, Result};
use crate::core::FunctionId;
use crate::source::Span;

pub struct Call {
    pub caller: FunctionId,
    pub callee: FunctionId,
    pub matrix: Matrix,
    /// The same in each reading of heights, if they differ.
    pub by_reading: Option<[Matrix; 2]>,
    pub span: Span,
    /// Each argument, with the pattern at its position.
    pub arguments: Vec<Option<(Span, Span)>>,
}

/// A call, with the part of its matrix that matters.
struct Link<'a> {
    call: &'a Call,
    matrix: Matrix,
}

/// A chain of calls.
struct Chain<'a> {
    /// The chain before the last call, by its place among those found.
    earlier: Option<usize>,
    last: &'a Call,
}

impl Elaborator {
    pub fn check_termination(&mut self) -> Result<()> {
        let budget = &mut self.semantics.budget;
        let cycle = endless_cycle(self.findings.calls.iter().collect(), budget);
        let (Some(cycle), program) = (cycle, &self.semantics.program) else { return Ok(()) };
        if budget.exhausted.is_some() {
            let error = TerminationError::TooManyPaths {
                name: &program[cycle[0].caller].name,
                steps: budget.limit,
            };
            return Err(Failure::Limit(Box::new(error.at(program[cycle[0].caller].span))));
        }
        let matrix =
            cycle[1..].iter().fold(cycle[0].matrix.clone(), |all, call| all.then(&call.matrix));
        self.excuse(TerminationError::of_cycle(program, &cycle, &matrix))
    }
}

/// A cycle in which nothing descends or, once the budget has run out, the calls left in doubt.
fn endless_cycle<'a>(calls: Vec<&'a Call>, budget: &mut Budget) -> Option<Vec<&'a Call>> {
    budget.spend(4 * calls.len() as u64);
    cyclic_components(calls, |call| (call.caller, call.callee)).into_iter().find_map(|component| {
        if let Some(rest) = without_descending_calls(&component, budget) {
            return endless_cycle(rest, budget);
        }
        let mut by_caller = BTreeMap::<FunctionId, Vec<Link>>::new();
        links(&component)
            .for_each(|link| by_caller.entry(link.call.caller).or_default().push(link));
        let cycle =
            by_caller.keys().find_map(|start| cycle_without_descent(*start, &by_caller, budget));
        if budget.exhausted.is_some() { Some(component) } else { cycle }
    })
}

/// An argument that descends for ever keeps to one component of the graph of all entries, and that
/// has a descent in it. The other entries are dropped.
fn links<'a>(calls: &[&'a Call]) -> impl Iterator<Item = Link<'a>> {
    let entries: Vec<(usize, Entry)> = calls
        .iter()
        .enumerate()
        .flat_map(|(number, call)| call.matrix.entries().iter().map(move |entry| (number, *entry)))
        .collect();
    let threads = cyclic_components(&entries, |&(number, entry)| {
        ((calls[number].caller, entry.from), (calls[number].callee, entry.to))
    });
    let mut kept = vec![Vec::new(); calls.len()];
    for thread in threads.iter().filter(|thread| thread.iter().any(|it| it.1.change > Change::SAME))
    {
        thread.iter().for_each(|(number, entry)| kept[*number].push(*entry));
    }
    calls
        .iter()
        .zip(kept)
        .map(|(call, entries)| Link { call, matrix: Matrix::from_entries(entries) })
}

/// Looks at the cycles in which `start` is the first function of the block. That is enough: an
/// endless chain has a first among the functions that it keeps coming back to.
fn cycle_without_descent<'a>(
    start: FunctionId,
    by_caller: &BTreeMap<FunctionId, Vec<Link<'a>>>,
    budget: &mut Budget,
) -> Option<Vec<&'a Call>> {
    let links_from = |caller| by_caller[&caller].iter().filter(|link| link.call.callee >= start);
    let first = links_from(start)
        .map(|link| (Chain { earlier: None, last: link.call }, link.matrix.clone()));
    let mut queue: VecDeque<(Chain, Matrix)> = first.collect();
    let (mut found, mut seen) = (Vec::<Chain>::new(), FxHashSet::default());
    while let Some((chain, matrix)) = queue.pop_front() {
        if chain.last.callee == start && !matrix.has_descending_cycle() {
            let chains = std::iter::successors(Some(&chain), |it| Some(&found[it.earlier?]));
            let mut calls: Vec<&Call> = chains.map(|it| it.last).collect();
            calls.reverse();
            return Some(calls);
        }
        for link in links_from(chain.last.callee) {
            budget.spend(8 + 2 * matrix.entries().len() as u64).then_some(())?;
            let longer = matrix.then(&link.matrix);
            if seen.insert((link.call.callee, longer.clone())) {
                queue.push_back((Chain { earlier: Some(found.len()), last: link.call }, longer));
            }
        }
        found.push(chain);
    }
    None
}
