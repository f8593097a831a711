//! Evidence that a value is a member of a type.
//!
//! The type at which two values are compared comes from their surroundings, and may be wrong for
//! them: a `case` at a supertype, an erased argument or the argument of a function can all put a
//! value where it does not belong. That is harmless while equality ignores types. The rules that
//! do ask for one, such as eta, first derive the membership afresh from the variables' own types.
//! The derivation is incomplete, and so fails closed.

use super::compare::Relation;
use crate::classic::evaluation::{Elimination, Kind, Quantifier, Role, Rollback, Semantics, Value};
use crate::classic::sizes::Rules;
use crate::classic::trust::Trusted;
use crate::classic::typing::Side;
use crate::core::Term;

/// A derivation that takes more steps than this counts as not found.
const STEPS: u64 = 50_000;

impl Semantics {
    pub fn is_evident_member(&mut self, value: &Value, ty: &Value) -> bool {
        self.brief_trial(STEPS, |semantics| semantics.is_member(value, ty)) == Some(true)
    }

    /// Whether `value` may evidently instantiate `binder`.
    pub fn evidently_fits(&mut self, value: &Value, binder: &Quantifier) -> bool {
        self.brief_trial(STEPS, |semantics| semantics.fits(value, binder)) == Some(true)
    }

    /// For a step that relies on the stuck `value` having its own type, `ty`.
    pub fn rely_on_own_type(&mut self, value: &Value, ty: &Value) {
        let is_evident = match value.variable_type().map(|own| self.force(&own)) {
            Some(own) if !matches!(own.kind(), Kind::Bounded(..)) => {
                !value.has_role(Role::Arbitrary)
            }
            _ => self.brief_trial(STEPS, |it| it.derive_type(value)).flatten().is_some(),
        };
        if !is_evident {
            self.trust_eta(ty);
        }
    }

    /// For a step that holds only of members of `ty`, which its values may not be.
    pub fn trust_eta(&mut self, ty: &Value) {
        let ty = self.show(ty);
        self.trust(Trusted::Eta { ty });
    }

    /// Whether `value` mentions neither a function of the present block nor a record being built.
    pub fn is_finished(&mut self, value: &Value) -> bool {
        let (outline, variables) = self.outline(value);
        !variables.iter().any(|it| it.has_role(Role::Unfinished))
            && self.calls_only_earlier(&outline)
    }

    fn calls_only_earlier(&self, term: &Term) -> bool {
        !matches!(term, Term::Function(id) if self.recursion.includes(*id))
            && term.all_children(|child, _| self.calls_only_earlier(child))
    }

    /// A call in a clause has its type by induction. One in an annotation, a signature or the type of
    /// a constructor may not descend, and a value does not show which of the two it holds.
    pub fn may_be_circular(&mut self, value: &Value) -> bool {
        self.recursion.has_uncounted_call && !self.is_finished(value)
    }

    fn is_member(&mut self, value: &Value, ty: &Value) -> bool {
        if !self.budget.spend(1) {
            return false;
        }
        let ty = self.force(ty);
        if let Kind::Below { is_strict, bound } = ty.kind() {
            return (!is_strict || self.is_finite_size(value))
                && self.prove_size(value, *is_strict, bound).is_ok();
        }
        if self.has_type_below(value, &ty) {
            return true;
        }
        let reduced = self.whnf(value);
        match (reduced.kind(), ty.kind()) {
            (_, Kind::Singleton(only, inner)) => {
                self.is_member(value, inner)
                    && self.relate(Relation::Equal, value, only, None).is_ok()
            }
            (Kind::Lambda(lambda), Kind::Pi(pi)) => self.scoped(|semantics| {
                let variable = semantics.generic(pi);
                let result = semantics.instantiate(&lambda.1, &variable);
                let ty = semantics.instantiate(&pi.body, &variable);
                semantics.is_member(&result, &ty)
            }),
            (Kind::Pair(_, first, second), Kind::Sigma(sigma)) => {
                let rest = self.instantiate(&sigma.body, first);
                self.is_member(first, &sigma.domain) && self.is_member(second, &rest)
            }
            (Kind::Numeral(data, _), _) if self.data(*data).polarities.is_empty() => {
                ty.as_data().is_some_and(|(found, _)| found == *data)
            }
            (Kind::Construct(..) | Kind::Numeral(..), _) => {
                self.constructed_member(&reduced, &ty).is_some()
            }
            // No step that asks for a type looks at a level.
            (Kind::Pi(_) | Kind::Sigma(_) | Kind::Singleton(..) | Kind::Sort(_), Kind::Sort(_)) => {
                true
            }
            _ => !reduced.is(value) && self.has_type_below(&reduced, &ty),
        }
    }

    fn has_type_below(&mut self, value: &Value, ty: &Value) -> bool {
        self.derive_type(value).is_some_and(|own| self.subsume(value, &own, ty).is_ok())
    }

    fn constructed_member(&mut self, value: &Value, ty: &Value) -> Option<()> {
        let ((id, parts), (data, arguments)) = (self.as_constructor(value)?, ty.as_data()?);
        (self.program[id].data == data).then_some(())?;
        let mut rest = self.constructor_type(id, &arguments).ok()?;
        for part in &parts {
            let Kind::Pi(pi) = rest.kind() else { return None };
            self.fits(part, pi).then_some(())?;
            rest = self.instantiate(&pi.body.clone(), part);
        }
        self.relate(Relation::Below, &rest, ty, None).ok()
    }

    fn fits(&mut self, value: &Value, binder: &Quantifier) -> bool {
        self.is_member(value, &binder.domain)
            || matches!(self.whnf(&binder.domain).kind(), Kind::Below { bound, .. } if self.size(bound).is_infinite())
                && binder.polarity.is_erased()
                && self
                    .check_continuous(Side::Function, Rules::Basic, &binder.name, &binder.body)
                    .is_ok()
    }

    /// The type of a head with its spine, once each argument is seen to fit and each bound to hold.
    fn derive_type(&mut self, value: &Value) -> Option<Value> {
        self.budget.spend(1).then_some(())?;
        let (head, eliminations) = value.spine();
        let mut ty = match head.kind() {
            _ if head.has_role(Role::Arbitrary) => return None,
            Kind::Suspended(environment, term) => {
                let head = self.eval(environment, term);
                self.derive_type(&head)?
            }
            Kind::Spine(..) => self.derive_type(head)?,
            Kind::Function(_) if self.may_be_circular(head) => return None,
            _ => self.head_type(head)?,
        };
        for (taken, next) in eliminations.iter().enumerate() {
            ty = self.past_true_bounds(&ty)?;
            if let (Kind::Pi(pi), Elimination::Apply(_, argument)) =
                (self.carrier(&ty).kind(), next)
            {
                self.fits(argument, pi).then_some(())?;
            }
            ty = self.eliminate_type(&ty, head, &eliminations[..taken], next)?.0;
        }
        self.past_true_bounds(&ty)
    }

    fn past_true_bounds(&mut self, ty: &Value) -> Option<Value> {
        match self.force(ty).kind() {
            Kind::Bounded(bound, body) => {
                self.prove_bound(bound).ok()?;
                self.past_true_bounds(body)
            }
            Kind::Measured(..) => None,
            _ => Some(ty.clone()),
        }
    }
}
