//! The quick test: finding arguments that no call makes larger, and some call makes smaller.
//!
//! Such a call cannot be made infinitely often, so it can be left out, and the rest tested again.
//! That amounts to a lexicographic order, whose components are single arguments or, where calls
//! permute them, multisets. It takes polynomial time, in the manner of Ben-Amram and Lee, "Program
//! termination analysis in polynomial time" (2007).

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::matrix::{Change, Entry};
use super::size_change::Call;
use crate::budget::Budget;
use crate::core::FunctionId;

/// For each function, the positions of some of its arguments.
type Ranked = FxHashMap<FunctionId, Vec<u32>>;

/// The calls of a strongly connected `component` that are left, if some can be left out.
pub fn without_descending_calls<'a>(
    component: &[&'a Call],
    budget: &mut Budget,
) -> Option<Vec<&'a Call>> {
    let mut by_callee = FxHashMap::<FunctionId, Vec<&Call>>::default();
    component.iter().for_each(|call| by_callee.entry(call.callee).or_default().push(call));
    let mut tried = FxHashSet::default();
    let descents = component.iter().flat_map(|call| {
        let entries = call.matrix.entries().iter().filter(|entry| entry.change > Change::SAME);
        entries.map(|entry| (call.callee, entry.to))
    });
    descents.filter(|start| tried.insert(*start)).find_map(|start| {
        let ranked = sources_of(start, &by_callee, budget)?;
        let mut flows = Vec::new();
        for call in component {
            let sources = ranked[&call.callee].iter().map(|to| best_source(call, *to, &ranked));
            flows.push(sources.collect::<Option<Vec<Entry>>>()?);
        }
        // The greatest of the arguments never grows. As a multiset they shrink more often.
        let is_multiset = flows.iter().all(|flow| copies_nothing(flow));
        let descends = |flow: &[Entry]| {
            let mut are_smaller = flow.iter().map(|entry| entry.change > Change::SAME);
            if is_multiset { are_smaller.any(|it| it) } else { are_smaller.all(|it| it) }
        };
        let rest: Vec<&Call> = component
            .iter()
            .zip(&flows)
            .filter(|(_, flow)| !descends(flow))
            .map(|it| *it.0)
            .collect();
        (rest.len() < component.len()).then_some(rest)
    })
}

/// The position `start`, and all that its values come from, if each has a source that is no smaller.
/// Every function of the component gets at least one.
fn sources_of(
    start: (FunctionId, u32),
    by_callee: &FxHashMap<FunctionId, Vec<&Call>>,
    budget: &mut Budget,
) -> Option<Ranked> {
    let mut ranked = Ranked::from_iter([(start.0, vec![start.1])]);
    let mut pending = vec![start];
    while let Some((function, position)) = pending.pop() {
        for call in &by_callee[&function] {
            budget.spend(4).then_some(())?;
            let source = best_source(call, position, &ranked)?.from;
            let positions = ranked.entry(call.caller).or_default();
            if !positions.contains(&source) {
                positions.push(source);
                pending.push((call.caller, source));
            }
        }
    }
    Some(ranked)
}

/// One that is ranked already is preferred, which keeps the multiset small.
fn best_source(call: &Call, to: u32, ranked: &Ranked) -> Option<Entry> {
    let is_ranked = |from| ranked.get(&call.caller).is_some_and(|all| all.contains(&from));
    let sources = call.matrix.row(to).filter(|entry| entry.change >= Change::SAME);
    sources.max_by_key(|entry| (is_ranked(entry.from), entry.change, Reverse(entry.from))).copied()
}

/// Whether an argument that is handed on undiminished is the source of nothing else.
fn copies_nothing(flow: &[Entry]) -> bool {
    let mut unchanged = flow.iter().filter(|entry| entry.change == Change::SAME);
    unchanged.all(|entry| flow.iter().filter(|other| other.from == entry.from).count() == 1)
}
