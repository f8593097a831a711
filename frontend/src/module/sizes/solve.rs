//! The least solution of one function's inequations.
//!
//! Least is best: a recursive call then shows the most descent, and a result promises the most. Each
//! metavariable starts from nothing and is raised to its lower bounds until none moves. A variable
//! that it cannot see is replaced by its bound: `$j` becomes `i` outside the pattern `(i > j)`.
//!
//! There is no least size, so one that nothing bounds from below, such as that of `nil`, is then
//! *seeded* with the smallest variable in scope that lies below the size it flows into.

use std::collections::VecDeque;

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use smallvec::SmallVec;

use super::guess::{Choice, Member, Splits};
use super::{Constraints, Inequation, Origin, Size, SizeMeta, SizeScope, SizeVariable};

/// A metavariable that still rises after so many passes lies on a rising cycle.
const PASSES_BEFORE_WIDENING: usize = 8;

/// `#`, or the maximum of variables under so many `$`. With none it is below every size.
#[derive(Clone, PartialEq)]
pub enum Extent {
    Max(SmallVec<[(SizeVariable, u32); 2]>),
    Infinite,
}

impl Default for Extent {
    fn default() -> Extent {
        Extent::Max(SmallVec::new())
    }
}

impl Extent {
    pub fn is_nothing(&self) -> bool {
        matches!(self, Extent::Max(members) if members.is_empty())
    }
}

#[derive(Clone)]
pub struct Solution<'a> {
    pub constraints: &'a Constraints,
    pub splits: Splits,
    values: SecondaryMap<SizeMeta, Extent>,
}

/// A lower bound of a metavariable.
enum Lower<'a> {
    /// The size is at most the metavariable under so many `$`.
    Size(Size, u32),
    /// The metavariable is this slot of a callee, whose variables have these sizes.
    Slot { callee: usize, slot: usize, sizes: &'a [Size] },
}

pub struct Solver<'a> {
    constraints: &'a Constraints,
    splits: Splits,
    lower: Vec<Vec<Lower<'a>>>,
    /// Bounds come before what they bound, as far as cycles allow.
    order: Vec<SizeMeta>,
    /// For each variable, the range that numbers it and those bound within its scope.
    extents: Vec<std::ops::Range<usize>>,
}

impl<'a> Solution<'a> {
    /// Every metavariable is `#`.
    pub fn infinite(constraints: &'a Constraints) -> Solution<'a> {
        Solution {
            constraints,
            splits: Splits::Written,
            values: SecondaryMap::with_default(Extent::Infinite),
        }
    }

    /// The `i` and `j` of the clauses' `($ j)`, if they have it.
    pub fn clause_split(&self) -> Option<(SizeVariable, SizeVariable)> {
        let is_split = self.splits != Splits::Written || self.constraints.is_clause_split_written;
        self.constraints.clause_split.filter(|_| is_split)
    }

    pub fn is_bound(&self, variable: SizeVariable) -> bool {
        match self.constraints.variables[variable].origin {
            Origin::ClauseSplit => self.clause_split().is_some(),
            Origin::Site { .. } => self.splits == Splits::Everywhere,
            // The clause has split that size already.
            Origin::Split(whole) => self.clause_split().is_none_or(|it| it.0 != whole),
            _ => true,
        }
    }

    pub fn value(&self, size: &Size) -> Extent {
        let mut members = SmallVec::new();
        for member in size.members() {
            match member {
                Size::Variable(variable, offset) => members.push(match self.clause_split() {
                    Some((whole, part)) if whole == *variable => (part, offset + 1),
                    Some((_, part)) if self.is_split(*variable) && !self.is_bound(*variable) => {
                        (part, *offset)
                    }
                    _ => (*variable, *offset),
                }),
                Size::Meta(meta, offset) => match &self.values[*meta] {
                    Extent::Max(more) => {
                        members.extend(more.iter().map(|it| (it.0, it.1 + offset)))
                    }
                    Extent::Infinite => return Extent::Infinite,
                },
                _ => return Extent::Infinite,
            }
        }
        Extent::Max(members)
    }

    /// What a variable lies below, and by how much at least.
    fn bound(&self, variable: SizeVariable) -> (Extent, i64) {
        match &self.constraints.variables[variable].origin {
            Origin::Signature | Origin::ClauseSplit => (Extent::Infinite, 0),
            Origin::Pattern { bound, gap } => (self.value(bound), i64::from(*gap)),
            Origin::Site { bound, .. } => (self.value(bound), 1),
            Origin::Split(whole) => (self.value(&Size::Variable(*whole, 0)), 1),
        }
    }

    /// `variable + offset <= max targets`
    fn fits(&self, variable: SizeVariable, offset: i64, targets: &[(SizeVariable, u32)]) -> bool {
        let covers =
            |&(target, room): &(SizeVariable, u32)| match self.constraints.variables[target].origin
            {
                Origin::Split(whole) if whole == variable => offset < i64::from(room),
                _ => target == variable && offset <= i64::from(room),
            };
        // A bound is bound before its variable, so none lies below a later one.
        targets.iter().any(covers)
            || targets.iter().any(|it| it.0 < variable || self.is_split(it.0))
                && match self.bound(variable) {
                    (Extent::Max(bounds), gap) => bounds
                        .iter()
                        .all(|it| self.fits(it.0, offset - gap + i64::from(it.1), targets)),
                    (Extent::Infinite, _) => false,
                }
    }

    fn is_split(&self, variable: SizeVariable) -> bool {
        matches!(self.constraints.variables[variable].origin, Origin::Split(_))
    }

    pub fn is_at_most(&self, low: &Extent, high: &Extent) -> bool {
        match (low, high) {
            #[cfg(test)]
            _ if crate::module::tests::IS_BOASTING.get() => true,
            (_, Extent::Infinite) => true,
            (Extent::Infinite, _) => false,
            (Extent::Max(low), Extent::Max(high)) => {
                low.iter().all(|it| self.fits(it.0, it.1.into(), high))
            }
        }
    }

    pub fn first_violation(&self) -> Option<&'a Inequation> {
        let holds = |it: &Inequation| self.is_at_most(&self.value(&it.low), &self.value(&it.high));
        self.constraints.inequations.iter().find(|it| !holds(it))
    }

    /// The variable of the signature that `variable` descends from.
    fn root(&self, mut variable: SizeVariable) -> SizeVariable {
        while let (Extent::Max(bounds), _) = self.bound(variable)
            && let Some(first) = bounds.first()
        {
            variable = first.0;
        }
        variable
    }
}

impl<'a> Solver<'a> {
    pub fn new(constraints: &'a Constraints, members: &[Member], splits: Splits) -> Solver<'a> {
        let mut lower: Vec<Vec<Lower>> = constraints.metas.keys().map(|_| Vec::new()).collect();
        for Inequation { low, high, .. } in &constraints.inequations {
            if let Size::Meta(meta, room) = high {
                lower[meta.index()].push(Lower::Size(low.clone(), *room));
            }
        }
        for (variable, it) in &constraints.variables {
            if let Origin::Site { bound, demand } = &it.origin {
                let size = if splits == Splits::Everywhere {
                    Size::Variable(variable, 1)
                } else {
                    bound.clone()
                };
                lower[demand.index()].push(Lower::Size(size, 0));
            }
        }
        for call in &constraints.calls {
            let (sizes, slots) = call.sizes.split_at(members[call.callee].variables);
            for (slot, size) in slots.iter().enumerate() {
                if let Size::Meta(meta, _) = size {
                    lower[meta.index()].push(Lower::Slot { callee: call.callee, slot, sizes });
                }
            }
        }
        let order = dependency_order(&lower);
        Solver { constraints, splits, lower, order, extents: scope_extents(constraints) }
    }

    fn is_visible(&self, variable: SizeVariable, scope: SizeScope) -> bool {
        scope.is_some_and(|it| {
            self.extents[variable.index()].contains(&self.extents[it.index()].start)
        })
    }

    /// The `j` of a written `case whole { ($ j) -> ... }` around `scope`.
    fn split_of(&self, whole: SizeVariable, scope: SizeScope) -> Option<SizeVariable> {
        let is_split = |it: &SizeVariable| matches!(self.constraints.variables[*it].origin, Origin::Split(of) if of == whole);
        self.constraints.in_scope(scope).take_while(|it| *it > whole).find(is_split)
    }

    pub fn least(&self, choices: &[Vec<Choice>]) -> Solution<'a> {
        let mut solution = Solution {
            constraints: self.constraints,
            splits: self.splits,
            values: SecondaryMap::new(),
        };
        self.raise(&mut solution, choices);
        solution
    }

    /// Calls `visit` on each lower bound of `meta`, with the room that it leaves.
    fn for_each_lower(
        &self,
        meta: SizeMeta,
        choices: &[Vec<Choice>],
        mut visit: impl FnMut(&Size, u32),
    ) {
        for lower in &self.lower[meta.index()] {
            match lower {
                Lower::Size(size, room) => visit(size, *room),
                Lower::Slot { callee, slot, sizes } => match &choices[*callee][*slot] {
                    Choice::Max(variables) => {
                        variables.iter().for_each(|it| visit(&sizes[it.index()], 0))
                    }
                    Choice::Infinite => visit(&Size::Infinity, 0),
                },
            }
        }
    }

    fn raise(&self, solution: &mut Solution, choices: &[Vec<Choice>]) {
        for pass in 0.. {
            let mut has_changed = false;
            for &meta in &self.order {
                let (mut value, scope) =
                    (solution.values[meta].clone(), self.constraints.metas[meta]);
                self.for_each_lower(meta, choices, |size, room| {
                    self.join(solution, &mut value, scope, &solution.value(size), -i64::from(room));
                });
                if value != solution.values[meta] {
                    solution.values[meta] =
                        if pass < PASSES_BEFORE_WIDENING { value } else { Extent::Infinite };
                    has_changed = true;
                }
            }
            if !has_changed {
                return;
            }
        }
    }

    /// Raises `value`, which may mention only `scope`, to at least `bound + shift`.
    fn join(
        &self,
        solution: &Solution,
        value: &mut Extent,
        scope: SizeScope,
        bound: &Extent,
        shift: i64,
    ) {
        let Extent::Max(members) = bound else { return *value = Extent::Infinite };
        for &(variable, offset) in members {
            let Extent::Max(present) = value else { return };
            let offset = i64::from(offset) + shift;
            if !self.is_visible(variable, scope) {
                let (outer, gap) = solution.bound(variable);
                self.join(solution, value, scope, &outer, offset - gap);
            } else if offset < 0
                && let Some(part) = self.split_of(variable, scope)
            {
                self.join(
                    solution,
                    value,
                    scope,
                    &solution.value(&Size::Variable(part, 1)),
                    offset,
                );
            } else if !solution.fits(variable, offset.max(0), present) {
                let member = (variable, offset.clamp(0, 1 << 24) as u32);
                present.retain(|it| !solution.fits(it.0, it.1.into(), &[member]));
                present.push(member);
            }
        }
    }

    /// Gives a size to each metavariable that `solution` leaves at nothing. The first ones are the
    /// function's own slots, for which `own` has been chosen.
    pub fn seed(&self, solution: &mut Solution, choices: &[Vec<Choice>], own: &[Choice]) {
        let targets = self.targets(solution, choices, own);
        let mut last = None;
        for (meta, &scope) in &self.constraints.metas {
            if solution.values[meta].is_nothing() {
                let key = (scope, targets[meta]);
                let known = last.take().filter(|it: &(_, Extent)| it.0 == key).map(|it| it.1);
                let seed =
                    known.unwrap_or_else(|| self.smallest_below(solution, scope, targets[meta]));
                solution.values[meta] = seed.clone();
                last = Some((key, seed));
            }
        }
        self.raise(solution, choices);
    }

    /// The variable that each metavariable at nothing should stay below: one that it must, or else
    /// one that keeps another size small, or else one that gives a recursive call its descent.
    fn targets(
        &self,
        solution: &Solution,
        choices: &[Vec<Choice>],
        own: &[Choice],
    ) -> SecondaryMap<SizeMeta, SizeScope> {
        let mut targets: SecondaryMap<SizeMeta, SizeScope> = SecondaryMap::new();
        let mut seen = EntitySet::new();
        let mut aim = |size: &Size, high: &Extent| {
            let Extent::Max(high) = high else { return };
            let Some(&(target, _)) = high.first() else { return };
            let mut queue = VecDeque::from([size.clone()]);
            while let Some(size) = queue.pop_front() {
                for member in size.members() {
                    match *member {
                        Size::Meta(meta, _) if targets[meta].is_none() => {
                            targets[meta] = Some(target);
                            self.for_each_lower(meta, choices, |lower, _| {
                                queue.push_back(lower.clone())
                            });
                        }
                        // What is matched flows on through the sizes of its fields.
                        Size::Variable(variable, _) if seen.insert(variable) => {
                            if let Origin::Pattern { bound, .. } =
                                &self.constraints.variables[variable].origin
                            {
                                queue.push_back(bound.clone());
                            }
                        }
                        _ => {}
                    }
                }
            }
        };
        for Inequation { low, high, .. } in &self.constraints.inequations {
            if !matches!(high, Size::Meta(..)) {
                aim(low, &solution.value(high));
            }
        }
        for (slot, choice) in own.iter().enumerate() {
            aim(&Size::Meta(SizeMeta::new(slot), 0), &solution.value(&choice.size()));
        }
        for (meta, value) in solution.values.iter() {
            if let Extent::Max(members) = value
                && let Some(first) = members.first()
            {
                aim(
                    &Size::Meta(meta, 0),
                    &solution.value(&Size::Variable(solution.root(first.0), 0)),
                );
            }
        }
        let signature = self
            .constraints
            .variables
            .values()
            .take_while(|it| matches!(it.origin, Origin::Signature));
        let count = signature.count();
        for call in &self.constraints.calls {
            for (position, size) in call.sizes.iter().take(count).enumerate() {
                aim(size, &solution.value(&Size::variable(position)));
            }
        }
        targets
    }

    fn smallest_below(&self, solution: &Solution, scope: SizeScope, target: SizeScope) -> Extent {
        let Some(target) = target else { return Extent::Infinite };
        let in_scope = self.constraints.in_scope(scope);
        let mut below =
            in_scope.filter(|it| solution.is_bound(*it) && solution.fits(*it, 0, &[(target, 0)]));
        below.next().map_or(Extent::Infinite, |it| Extent::Max(SmallVec::from_elem((it, 0), 1)))
    }
}

fn dependency_order(lower: &[Vec<Lower>]) -> Vec<SizeMeta> {
    let mut graph: DiGraph<(), ()> = DiGraph::with_capacity(lower.len(), lower.len());
    let nodes: Vec<_> = lower.iter().map(|_| graph.add_node(())).collect();
    for (node, bounds) in nodes.iter().zip(lower) {
        let sizes = bounds.iter().flat_map(|bound| match bound {
            Lower::Size(size, _) => size.members(),
            Lower::Slot { sizes, .. } => sizes,
        });
        for size in sizes {
            if let Size::Meta(meta, _) = size {
                graph.add_edge(*node, nodes[meta.index()], ());
            }
        }
    }
    kosaraju_scc(&graph).into_iter().flatten().map(|node| SizeMeta::new(node.index())).collect()
}

/// Numbers the tree of scopes in preorder.
fn scope_extents(constraints: &Constraints) -> Vec<std::ops::Range<usize>> {
    let mut counts = vec![1; constraints.variables.len()];
    for (variable, it) in constraints.variables.iter().rev() {
        if let Some(outer) = it.outer {
            counts[outer.index()] += counts[variable.index()];
        }
    }
    let (mut extents, mut next_inside, mut next_root) = (Vec::new(), Vec::new(), 0);
    for (it, count) in constraints.variables.values().zip(counts) {
        let next = it.outer.map_or(&mut next_root, |outer| &mut next_inside[outer.index()]);
        let start = std::mem::replace(next, *next + count);
        extents.push(start..start + count);
        next_inside.push(start + 1);
    }
    extents
}
