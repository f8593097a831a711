//! Metavariables: guessing the sizes that `_` stands for.
//!
//! A first pass over a declaration lets every inequation with a `_` succeed, and records it. From
//! those this module picks a value for each `_`. The elaborator then checks the declaration again
//! with the values in place, so nothing here has to be sound.

use cranelift_entity::{PrimaryMap, entity_impl};
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::normal::{NormalSize, Sum};
use crate::classic::evaluation::{Kind, Meta, Semantics, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MetaId(pub u32);
entity_impl!(MetaId);

#[derive(Default)]
pub struct Metas {
    /// All that were ever made, so that a term may outlive the pass that made its `_`.
    all: PrimaryMap<MetaId, Value>,
    /// Those of the present pass.
    open: Vec<Value>,
    constraints: Vec<Constraint>,
    /// While set, a hole is as rigid as any variable.
    pub is_frozen: bool,
}

/// `low + strictness <= high`, where a missing `low` is `#`.
struct Constraint {
    low: Option<Sum>,
    is_strict: bool,
    high: Sum,
}

/// The value of a `_`: `#`, or a maximum of sums of variables, given by their levels.
#[derive(Clone)]
pub enum HoleSolution {
    Infinite,
    Max(Vec<(Vec<(u32, BigUint)>, BigUint)>),
}

/// The values so far. A metavariable that is missing has no bound yet.
type Guesses = FxHashMap<MetaId, NormalSize>;

fn hole_in(sum: &Sum) -> Option<&Meta> {
    sum.atoms.iter().find_map(|(atom, _)| atom.as_meta())
}

impl Metas {
    /// A metavariable that can see the first `depth` variables of the context.
    pub fn fresh(&mut self, depth: u32) -> MetaId {
        let meta = Meta {
            id: self.all.next_key(),
            depth,
            solution: Default::default(),
            is_level: Default::default(),
        };
        let value = Value::new(Kind::Meta(Box::new(meta)));
        self.open.push(value.clone());
        self.all.push(value)
    }

    pub fn value(&self, id: MetaId) -> Value {
        self.all[id].clone()
    }

    /// Records the inequation and succeeds, if it has a hole.
    pub fn constrain(&mut self, low: &NormalSize, is_strict: bool, high: &NormalSize) -> bool {
        let has_hole = |size: &NormalSize| size.sums().iter().any(|sum| hole_in(sum).is_some());
        if self.is_frozen || !(has_hole(low) || has_hole(high)) {
            return false;
        }
        let sums = high.sums();
        if let Some(high) = sums.iter().find(|sum| hole_in(sum).is_some()).or(sums.first()) {
            let lows =
                low.sums().iter().cloned().map(Some).chain(low.is_infinite().then_some(None));
            let constraints = lows.map(|low| Constraint { low, is_strict, high: high.clone() });
            self.constraints.extend(constraints);
        }
        true
    }
}

/// `sum + change`, or nothing if that would take from the atoms.
fn shifted(sum: &Sum, change: &BigInt) -> Option<Sum> {
    let offset = (BigInt::from(sum.offset.clone()) + change).to_biguint()?;
    Some(Sum { atoms: sum.atoms.clone(), offset })
}

impl Constraint {
    /// What must be added to the atoms of `low` to stay below the atoms of `high`.
    fn gap(&self) -> BigInt {
        let low = self.low.as_ref().map_or(BigUint::zero(), |low| low.offset.clone());
        BigInt::from(low) + u8::from(self.is_strict) - BigInt::from(self.high.offset.clone())
    }
}

impl Semantics {
    /// A numeral or a projection needs an evident size in `ty`. A `_` there is taken to be `#`.
    pub fn settle_holes_in(&mut self, ty: &Value) {
        if self.metas.open.is_empty() {
            return;
        }
        for argument in self.carrier(ty).as_data().map_or(Vec::new(), |it| it.1) {
            let argument = self.resolve(&argument);
            if argument.is_meta() {
                let size = self.size(&argument);
                self.metas.constrain(&NormalSize::Infinite, false, &size);
                self.solve(&argument, self.infinity());
            }
        }
    }

    /// Picks a value for each hole, and forgets them all. A hole with lower bounds is their
    /// maximum; one without is its first upper bound; one with neither is `#`, or 0 in a level.
    pub fn solve_metas(&mut self) -> FxHashMap<MetaId, HoleSolution> {
        let (open, constraints) =
            (std::mem::take(&mut self.metas.open), std::mem::take(&mut self.metas.constraints));
        let mut guesses = Guesses::default();
        self.raise_to_lower_bounds(&constraints, open.len(), &mut guesses);
        let mut has_progress = true;
        while has_progress && self.budget.spend(constraints.len() as u64) {
            has_progress = false;
            for constraint in &constraints {
                if let Some(hole) = constraint.low.as_ref().and_then(hole_in)
                    && !guesses.contains_key(&hole.id)
                    && let Some(bound) = upper_bound(constraint, &guesses, hole.depth)
                {
                    guesses.insert(hole.id, bound);
                    has_progress = true;
                }
            }
        }
        let holes = || open.iter().filter_map(Value::as_meta);
        for level in holes().filter(|hole| hole.is_level.get()) {
            guesses.entry(level.id).or_insert(NormalSize::Max(vec![Sum::default()]));
        }
        self.raise_to_lower_bounds(&constraints, open.len(), &mut guesses);
        holes().map(|hole| (hole.id, by_levels(guesses.get(&hole.id)))).collect()
    }

    fn raise_to_lower_bounds(
        &mut self,
        constraints: &[Constraint],
        hole_count: usize,
        guesses: &mut Guesses,
    ) {
        // A hole that still grows after every path has been tried lies on a rising cycle.
        for round in 0.. {
            let mut has_changed = false;
            for constraint in constraints {
                let Some(hole) = hole_in(&constraint.high) else { continue };
                let Some(bound) = lower_bound(constraint, guesses, hole.depth) else {
                    continue;
                };
                if guesses.get(&hole.id).is_some_and(|old| self.is_below(&bound, false, old)) {
                    continue;
                }
                has_changed = true;
                let raised = match (guesses.remove(&hole.id), bound) {
                    _ if round > hole_count => NormalSize::Infinite,
                    (Some(NormalSize::Max(mut sums)), NormalSize::Max(more)) => {
                        more.into_iter().for_each(|sum| self.insert_sum(&mut sums, sum));
                        NormalSize::Max(sums)
                    }
                    (_, bound) => bound,
                };
                guesses.insert(hole.id, raised);
            }
            if !has_changed || !self.budget.spend(constraints.len() as u64) {
                break;
            }
        }
    }
}

/// The atoms of `sum`, with a hole replaced by its value so far.
fn known_part(sum: &Sum, guesses: &Guesses) -> Option<NormalSize> {
    match hole_in(sum) {
        Some(hole) => sum.only_atom().and(guesses.get(&hole.id).cloned()),
        None => Some(NormalSize::Max(vec![Sum { atoms: sum.atoms.clone(), offset: Zero::zero() }])),
    }
}

fn is_visible(size: &NormalSize, depth: u32) -> bool {
    let level = |atom: &Value| atom.as_variable()?.level;
    size.atoms().all(|atom| level(atom).is_some_and(|level| level < depth))
}

fn lower_bound(constraint: &Constraint, guesses: &Guesses, depth: u32) -> Option<NormalSize> {
    let Some(low) = &constraint.low else { return Some(NormalSize::Infinite) };
    let (known, gap) = (known_part(low, guesses)?, constraint.gap());
    if known.is_infinite() || !is_visible(&known, depth) {
        return Some(NormalSize::Infinite);
    }
    let at_least_atoms = |sum: &Sum| {
        shifted(sum, &gap).unwrap_or(Sum { atoms: sum.atoms.clone(), offset: Zero::zero() })
    };
    let is_trivial = known.is_zero() && !gap.is_positive();
    (!is_trivial).then(|| NormalSize::Max(known.sums().iter().map(at_least_atoms).collect()))
}

fn upper_bound(constraint: &Constraint, guesses: &Guesses, depth: u32) -> Option<NormalSize> {
    let known = known_part(&constraint.high, guesses).filter(|known| is_visible(known, depth))?;
    Some(NormalSize::Max(vec![shifted(known.sums().first()?, &-constraint.gap())?]))
}

fn by_levels(size: Option<&NormalSize>) -> HoleSolution {
    let Some(NormalSize::Max(sums)) = size else { return HoleSolution::Infinite };
    let level =
        |(atom, count): &(Value, BigUint)| Some((atom.as_variable()?.level?, count.clone()));
    let sum = |sum: &Sum| (sum.atoms.iter().filter_map(level).collect(), sum.offset.clone());
    HoleSolution::Max(sums.iter().map(sum).collect())
}
