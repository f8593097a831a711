//! Numerals as values of data types with a zero and a successor.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::drift::Drift;
use super::errors::{Found, TypeError};
use crate::classic::conversion::Relation;
use crate::classic::evaluation::{Elimination, Kind, Semantics, Value};
use crate::classic::{Elaborator, Result};
use crate::core::{ConstructorId, DataId, Term};
use crate::source::Span;

/// A rhythm is looked for among this many successors at most.
const LONGEST_PERIOD: u32 = 64;
/// Two bounds that are being computed would be told apart only at their ends.
const STEPS_TO_COMPARE: u64 = 5_000;

impl Elaborator {
    pub fn number_like(&mut self, ty: &Value, span: Span) -> Result<DataId> {
        match self.semantics.carrier(ty).as_data() {
            Some((data, _)) if self.semantics.program[data].number.is_some() => Ok(data),
            _ => Err(self.unexpected(span, Found::Numeral, ty).into()),
        }
    }

    /// A numeral stands for a chain of constructors whose erased arguments the type determines.
    /// Where the types along the chain fall into a rhythm, as in `Fin n`, it is followed in leaps.
    pub fn check_numeral(
        &mut self,
        number: &BigUint,
        expected: &Value,
        span: Span,
    ) -> Result<Rc<Term>> {
        self.semantics.settle_holes_in(expected);
        let data = self.number_like(expected, span)?;
        let shape = self.semantics.program[data].number.expect("the type is number-like");
        let ty = self.type_below(shape.predecessor.constructor, number.clone(), expected);
        if ty.and_then(|ty| self.implied_constructor(shape.zero, &ty)).is_none() {
            return Err(TypeError::NumeralMisfit { ty: &self.semantics.show(expected) }
                .at(span)
                .into());
        }
        Ok(Rc::new(Term::Numeral(data, number.clone())))
    }

    /// The type of what lies under `count` applications of `successor`, in a value of `ty`.
    fn type_below(
        &mut self,
        successor: ConstructorId,
        mut count: BigUint,
        ty: &Value,
    ) -> Option<Value> {
        // Each type is compared with an earlier one, which moves up ever more rarely (Brent's method).
        let (mut ty, mut earlier, mut period, mut patience) = (ty.clone(), ty.clone(), 0, 1);
        while !count.is_zero() {
            self.semantics.budget.spend(16).then_some(())?;
            ty = self.implied_constructor(successor, &ty)?;
            (count, period) = (count - 1u8, period + 1);
            let is_same =
                |it: &mut Semantics| it.relate(Relation::Equal, &ty, &earlier, None).is_ok();
            if self.semantics.brief_trial(STEPS_TO_COMPARE, is_same) == Some(true) {
                count %= period;
            } else if period <= LONGEST_PERIOD
                && let Some((periods, later)) =
                    self.leap(successor, (&earlier, &ty), period, &count / period)
            {
                (ty, count) = (later, count - periods * period);
                (earlier, period, patience) = (ty.clone(), 0, 1);
            }
            if period == patience {
                (earlier, period, patience) = (ty.clone(), 0, 2 * patience);
            }
        }
        Some(ty)
    }

    /// `period` successors have led from `earlier` to `ty`, and have moved some numbers or sizes by a
    /// constant. If they do the same with variables in place of those, then they do so each time.
    /// Returns how often that may be repeated, up to `most` times, and the type that it leads to.
    fn leap(
        &mut self,
        successor: ConstructorId,
        (earlier, ty): (&Value, &Value),
        period: u32,
        most: BigUint,
    ) -> Option<(BigUint, Value)> {
        let ((_, before), now) =
            (self.semantics.carrier(earlier).as_data()?, self.semantics.carrier(ty));
        let (_, after) = now.as_data()?;
        let drifts: Vec<Option<Drift>> =
            before.iter().zip(&after).map(|(a, b)| self.semantics.drift(a, b, &most)).collect();
        let times = drifts.iter().flatten().filter_map(Drift::most_times).fold(most, BigUint::min);
        (!times.is_zero() && drifts.iter().any(Option::is_some)).then_some(())?;
        let with_indices = |index: &mut dyn FnMut(&Drift) -> Value| {
            let arguments = now.spine().1.iter().zip(&drifts).map(|pair| match pair {
                (Elimination::Apply(mode, _), Some(drift)) => {
                    Elimination::Apply(*mode, index(drift))
                }
                (same, _) => same.clone(),
            });
            now.spine().0.eliminate(&arguments.collect::<Vec<_>>())
        };
        let (start, end) =
            (with_indices(&mut |it| it.from.clone()), with_indices(&mut |it| it.to.clone()));
        let found =
            (0..period).try_fold(start, |ty, _| self.implied_constructor(successor, &ty))?;
        self.semantics.holds(Relation::Equal, &found, &end).then_some(())?;
        let later = with_indices(&mut |drift| drift.after(&mut self.semantics, &times));
        Some((times, later))
    }

    /// If `id` builds values of `ty` with no choice of erased arguments, or only of a size below a
    /// bound: the type of its kept argument, or `ty` if it has none.
    fn implied_constructor(&mut self, id: ConstructorId, ty: &Value) -> Option<Value> {
        let (data, mut arguments) = self.semantics.carrier(ty).as_data()?;
        if self.semantics.data(data).is_sized {
            let size = &mut arguments[self.semantics.data(data).parameter_count];
            *size = self.semantics.size_below(size)?.successor();
        }
        let signature = self.semantics.constructor_type(id, &arguments).ok()?;
        let solutions = self.semantics.forced_arguments(id, &arguments)?;
        let (mut rest, mut kept) = (signature, ty.clone());
        for solution in solutions {
            let Kind::Pi(pi) = rest.kind() else { return None };
            let value = match (solution, self.semantics.whnf(&pi.domain).kind()) {
                _ if !pi.polarity.is_erased() => {
                    kept = pi.domain.clone();
                    Value::fresh(&pi.name, Some(kept.clone()))
                }
                (Some(solution), _) => solution,
                (None, Kind::Below { is_strict: false, bound }) => bound.clone(),
                (None, Kind::Below { bound, .. }) => self.semantics.size_below(bound)?,
                (None, _) => return None,
            };
            (!pi.polarity.is_erased() || self.semantics.fits_forced(&value, pi)).then_some(())?;
            rest = self.semantics.instantiate(&pi.body, &value);
        }
        self.semantics.check_target(&rest, &arguments, &[]).then_some(kept)
    }
}
