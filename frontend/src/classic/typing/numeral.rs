//! Numerals as values of data types with a zero and a successor.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::errors::{Found, TypeError};
use crate::classic::conversion::Relation;
use crate::classic::evaluation::{Kind, Value};
use crate::classic::{Elaborator, Result};
use crate::core::{ConstructorId, DataId, Term};
use crate::source::Span;

impl Elaborator {
    pub fn number_like(&mut self, ty: &Value, span: Span) -> Result<DataId> {
        match self.semantics.carrier(ty).as_data() {
            Some((data, _)) if self.semantics.program[data].number.is_some() => Ok(data),
            _ => Err(self.unexpected(span, Found::Numeral, ty).into()),
        }
    }

    /// A numeral stands for a chain of constructors whose erased arguments the type determines.
    /// The chain is followed only while the type changes, as it does in `Fin n`.
    pub fn check_numeral(
        &mut self,
        number: &BigUint,
        expected: &Value,
        span: Span,
    ) -> Result<Rc<Term>> {
        self.semantics.settle_holes_in(expected);
        let data = self.number_like(expected, span)?;
        let shape = self.semantics.program[data].number.expect("the type is number-like");
        let (mut left, mut ty) = (number.clone(), Some(expected.clone()));
        while let (Some(current), false) = (&ty, left.is_zero()) {
            let next = self.implied_constructor(shape.predecessor.constructor, current);
            let is_same = next.as_ref().is_some_and(|next| {
                self.semantics.trial(|semantics| {
                    semantics.relate(Relation::Equal, next, current, None).is_ok()
                })
            });
            left = if is_same { BigUint::zero() } else { left - 1u8 };
            ty = next.filter(|_| self.semantics.budget.spend(16));
        }
        if ty.and_then(|ty| self.implied_constructor(shape.zero, &ty)).is_none() {
            return Err(TypeError::NumeralMisfit { ty: &self.semantics.show(expected) }
                .at(span)
                .into());
        }
        Ok(Rc::new(Term::Numeral(data, number.clone())))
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
