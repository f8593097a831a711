//! The size-change principle (Lee, Jones and Ben-Amram, 2001): a block terminates if along every
//! endless sequence of calls some value is passed on, never grows, and falls again and again.
//!
//! To decide that may take every composition of the calls, and permuted arguments make very many.
//! So the calls that a simple ranking shows to be harmless are taken out first.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::Budget;
use crate::error::Result;
use crate::syntax::Position;
use crate::termination::Origin;

/// A call between functions of the block.
pub struct Edge {
    pub caller: usize,
    pub callee: usize,
    pub position: Position,
    /// For each argument that it gives.
    pub origins: Vec<Option<Origin>>,
}

type Calls<'e> = Vec<&'e Edge>;

/// Steps that a remembered composition pays for its memory.
const PRICE_OF_A_PATH: usize = 64;

/// Calls that could follow each other for ever, if there are any.
pub fn endless_cycle<'e>(calls: &'e [Edge], budget: &mut Budget) -> Result<Option<Calls<'e>>> {
    let mut seen = FxHashSet::default();
    let distinct =
        calls.iter().filter(|call| seen.insert((call.caller, call.callee, &call.origins)));
    let mut groups = recursive_groups(distinct.collect(), budget)?;
    while let Some(group) = groups.pop() {
        if let Some(rest) = without_descents(&group, budget)? {
            groups.extend(recursive_groups(rest, budget)?);
        } else if let Some(cycle) = search_compositions(&group, budget)? {
            return Ok(Some(cycle));
        }
    }
    Ok(None)
}

fn group_by<'e>(calls: &[&'e Edge], key: impl Fn(&Edge) -> usize) -> FxHashMap<usize, Calls<'e>> {
    let mut table: FxHashMap<_, Vec<_>> = FxHashMap::default();
    calls.iter().for_each(|&call| table.entry(key(call)).or_default().push(call));
    table
}

/// The calls within each strongly connected component. An endless sequence comes to stay in one.
fn recursive_groups<'e>(mut calls: Calls<'e>, budget: &mut Budget) -> Result<Vec<Calls<'e>>> {
    let edges = calls.iter().map(|call| (call.caller, call.callee));
    let graph = DiGraph::<(), (), usize>::from_edges(edges);
    budget.spend(graph.node_count() + calls.len())?;
    let mut components = vec![0; graph.node_count()];
    for (component, functions) in kosaraju_scc(&graph).into_iter().enumerate() {
        functions.into_iter().for_each(|function| components[function.index()] = component);
    }
    calls.retain(|call| components[call.caller] == components[call.callee]);
    Ok(group_by(&calls, |call| components[call.caller]).into_values().collect())
}

/// Looks for parameters whose values all come from each other, so that their maximum never grows.
/// It falls in a call that makes them all smaller. If no call passes one on twice, their sum never
/// grows either, and falls in a call that makes any smaller. Calls in which a measure falls cannot
/// recur for ever, so only the others are returned.
fn without_descents<'e>(group: &[&'e Edge], budget: &mut Budget) -> Result<Option<Calls<'e>>> {
    let incoming = group_by(group, |call| call.callee);
    for seed in 0..group[0].origins.len() {
        let Some(ranked) = sources((group[0].callee, seed), &incoming, budget)? else { continue };
        let passed = |call: &'e Edge| {
            let places = ranked.get(&call.callee).into_iter().flatten();
            places.filter_map(|&place| call.origins[place])
        };
        let is_summable = group.iter().all(|call| {
            let mut used = FxHashSet::default();
            passed(call).all(|origin| used.insert(origin.parameter))
        });
        let descends = |call| match is_summable {
            true => passed(call).any(|origin| origin.is_smaller),
            false => passed(call).all(|origin| origin.is_smaller),
        };
        let rest: Vec<_> = group.iter().copied().filter(|call| !descends(call)).collect();
        if rest.len() < group.len() {
            return Ok(Some(rest));
        }
    }
    Ok(None)
}

/// By function, the parameters from which the seed's value can come, unless some call passes it a
/// value of no known origin. Each function of the group has one, since each leads to the seed's.
fn sources(
    seed: (usize, usize),
    incoming: &FxHashMap<usize, Calls>,
    budget: &mut Budget,
) -> Result<Option<FxHashMap<usize, FxHashSet<usize>>>> {
    let mut found: FxHashMap<_, FxHashSet<_>> = FxHashMap::default();
    let mut pending = vec![seed];
    while let Some((function, place)) = pending.pop() {
        if found.entry(function).or_default().insert(place) {
            for call in &incoming[&function] {
                budget.spend(1)?;
                let Some(&Some(origin)) = call.origins.get(place) else { return Ok(None) };
                pending.push((call.caller, origin.parameter));
            }
        }
    }
    Ok(Some(found))
}

/// Composes the calls in every way, shortest first, until a cycle is found that need not descend.
/// If there is none, then by Ramsey's theorem every endless sequence descends.
fn search_compositions<'e>(group: &[&'e Edge], budget: &mut Budget) -> Result<Option<Calls<'e>>> {
    struct Path<'e> {
        start: usize,
        origins: Vec<Option<Origin>>,
        last: &'e Edge,
        before: Option<usize>,
    }
    let outgoing = group_by(group, |call| call.caller);
    let single = |&last: &&'e Edge| Path {
        start: last.caller,
        origins: last.origins.clone(),
        last,
        before: None,
    };
    let mut paths: Vec<_> = group.iter().map(single).collect();
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&Path { start, last, .. }) = paths.get(next) {
        let origins = std::mem::take(&mut paths[next].origins);
        if start == last.callee && !descends_when_repeated(&origins, budget)? {
            let trail = std::iter::successors(Some(next), |&place| paths[place].before);
            let mut cycle: Vec<_> = trail.map(|place| paths[place].last).collect();
            cycle.reverse();
            return Ok(Some(cycle));
        }
        for &call in &outgoing[&last.callee] {
            budget.spend(1 + call.origins.len())?;
            let origins = compose(&origins, &call.origins);
            if seen.insert((start, call.callee, origins.clone())) {
                budget.spend(PRICE_OF_A_PATH + 8 * origins.len())?;
                paths.push(Path { start, origins, last: call, before: Some(next) });
            }
        }
        next += 1;
    }
    Ok(None)
}

fn compose(first: &[Option<Origin>], second: &[Option<Origin>]) -> Vec<Option<Origin>> {
    let trace = |later: Origin| {
        let earlier = (*first.get(later.parameter)?)?;
        Some(if later.is_smaller { earlier.smaller() } else { earlier })
    };
    second.iter().map(|origin| origin.and_then(trace)).collect()
}

/// Whether some argument that is made smaller comes, after enough rounds, from itself.
fn descends_when_repeated(origins: &[Option<Origin>], budget: &mut Budget) -> Result<bool> {
    let source = |&place: &usize| Some((*origins.get(place)?)?.parameter);
    for (place, origin) in origins.iter().enumerate() {
        if origin.is_some_and(|origin| origin.is_smaller) {
            budget.spend(origins.len())?;
            let mut sources = std::iter::successors(source(&place), source).take(origins.len());
            if sources.any(|earlier| earlier == place) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
