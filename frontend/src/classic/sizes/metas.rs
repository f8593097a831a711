//! Guessing the sizes that `_` stands for.
//!
//! A first pass over a declaration lets every inequation with a `_` succeed, and records it. From
//! those this module picks a value for each `_`. The elaborator then checks the declaration again
//! with the values in place, so nothing here has to be sound.

use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use super::normal::{NormalSize, Sum};
use crate::classic::evaluation::{Kind, Semantics, Value, Variable};

#[derive(Default)]
pub struct Metas {
    variables: Vec<Value>,
    /// For each hole, how many variables of the context it can see.
    depths: Vec<u32>,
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

fn hole_in(sum: &Sum) -> Option<usize> {
    sum.atoms.iter().find_map(|(atom, _)| atom.as_variable()?.hole)
}

impl Metas {
    pub fn add(&mut self, depth: u32, size_type: Value) -> u32 {
        let hole = Some(self.variables.len());
        let variable =
            Variable { name: Rc::from("_"), ty: Some(size_type), hole, ..Default::default() };
        self.variables.push(Value::variable(variable));
        self.depths.push(depth);
        self.variables.len() as u32 - 1
    }

    pub fn value(&self, number: u32) -> Value {
        let variable = self.variables.get(number as usize);
        variable.cloned().unwrap_or_else(|| Value::new(Kind::Unknown))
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
        if self.holes.variables.is_empty() {
            return;
        }
        for argument in self.carrier(ty).as_data().map_or(Vec::new(), |it| it.1) {
            let argument = self.resolve(&argument);
            if argument.is_hole() {
                let size = self.size(&argument);
                self.holes.constrain(&NormalSize::Infinite, false, &size);
                self.solve(&argument, self.infinity());
            }
        }
    }

    /// Picks a value for each hole, and forgets them all. A hole with lower bounds is their
    /// maximum; one without is its first upper bound; one with neither is `#`, or 0 in a level.
    pub fn solve_holes(&mut self) -> Vec<HoleSolution> {
        let holes = std::mem::take(&mut self.holes);
        let mut values: Vec<Option<NormalSize>> = vec![None; holes.variables.len()];
        self.raise_to_lower_bounds(&holes, &mut values);
        let mut has_progress = true;
        while has_progress && self.budget.spend(holes.constraints.len() as u64) {
            has_progress = false;
            for constraint in &holes.constraints {
                let Some(hole) = constraint.low.as_ref().and_then(hole_in) else { continue };
                if values[hole].is_none() {
                    values[hole] = upper_bound(constraint, &values, holes.depths[hole]);
                    has_progress |= values[hole].is_some();
                }
            }
        }
        for (value, variable) in values.iter_mut().zip(&holes.variables) {
            if value.is_none() && variable.as_variable().is_some_and(|it| it.is_level.get()) {
                *value = Some(NormalSize::Max(vec![Sum::default()]));
            }
        }
        self.raise_to_lower_bounds(&holes, &mut values);
        values.iter().map(|value| by_levels(value.as_ref())).collect()
    }

    fn raise_to_lower_bounds(&mut self, holes: &Metas, values: &mut [Option<NormalSize>]) {
        // A hole that still grows after every path has been tried lies on a rising cycle.
        for round in 0.. {
            let mut has_changed = false;
            for constraint in &holes.constraints {
                let Some(hole) = hole_in(&constraint.high) else { continue };
                let Some(bound) = lower_bound(constraint, values, holes.depths[hole]) else {
                    continue;
                };
                if values[hole].as_ref().is_some_and(|old| self.is_below(&bound, false, old)) {
                    continue;
                }
                has_changed = true;
                values[hole] = Some(match (values[hole].take(), bound) {
                    _ if round > values.len() => NormalSize::Infinite,
                    (Some(NormalSize::Max(mut sums)), NormalSize::Max(more)) => {
                        more.into_iter().for_each(|sum| self.insert_sum(&mut sums, sum));
                        NormalSize::Max(sums)
                    }
                    (_, bound) => bound,
                });
            }
            if !has_changed || !self.budget.spend(holes.constraints.len() as u64) {
                break;
            }
        }
    }
}

/// The atoms of `sum`, with a hole replaced by its value so far.
fn known_part(sum: &Sum, values: &[Option<NormalSize>]) -> Option<NormalSize> {
    match hole_in(sum) {
        Some(hole) => sum.only_atom().and(values[hole].clone()),
        None => Some(NormalSize::Max(vec![Sum { atoms: sum.atoms.clone(), offset: Zero::zero() }])),
    }
}

fn is_visible(size: &NormalSize, depth: u32) -> bool {
    let level = |atom: &Value| atom.as_variable()?.level;
    size.atoms().all(|atom| level(atom).is_some_and(|level| level < depth))
}

fn lower_bound(
    constraint: &Constraint,
    values: &[Option<NormalSize>],
    depth: u32,
) -> Option<NormalSize> {
    let Some(low) = &constraint.low else { return Some(NormalSize::Infinite) };
    let (known, gap) = (known_part(low, values)?, constraint.gap());
    if known.is_infinite() || !is_visible(&known, depth) {
        return Some(NormalSize::Infinite);
    }
    let at_least_atoms = |sum: &Sum| {
        shifted(sum, &gap).unwrap_or(Sum { atoms: sum.atoms.clone(), offset: Zero::zero() })
    };
    let is_trivial = known.is_zero() && !gap.is_positive();
    (!is_trivial).then(|| NormalSize::Max(known.sums().iter().map(at_least_atoms).collect()))
}

fn upper_bound(
    constraint: &Constraint,
    values: &[Option<NormalSize>],
    depth: u32,
) -> Option<NormalSize> {
    let known = known_part(&constraint.high, values).filter(|known| is_visible(known, depth))?;
    Some(NormalSize::Max(vec![shifted(known.sums().first()?, &-constraint.gap())?]))
}

fn by_levels(size: Option<&NormalSize>) -> HoleSolution {
    let Some(NormalSize::Max(sums)) = size else { return HoleSolution::Infinite };
    let level =
        |(atom, count): &(Value, BigUint)| Some((atom.as_variable()?.level?, count.clone()));
    let sum = |sum: &Sum| (sum.atoms.iter().filter_map(level).collect(), sum.offset.clone());
    HoleSolution::Max(sums.iter().map(sum).collect())
}
