//! Forming types: their sorts, and the binders that are erased whatever was written.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::context::Origin;
use super::errors::TypeError;
use crate::classic::evaluation::{Bound, Kind, Rollback, SizeForm, Sort, Value};
use crate::classic::trust::Trusted;
use crate::classic::{Elaborator, Failure, Result};
use crate::core::{Domain, Polarity, Size, Term, Type};
use crate::source::Span;
use crate::syntax::ast::{Binder, Expr, ExprKind};

/// A binder that is in the context, to be closed once its body is done.
pub struct OpenBinder {
    pub domain: Domain,
    pub sort: Sort,
    pub variable: Value,
    pub ty: Value,
}

impl OpenBinder {
    pub fn close(&self) -> Domain {
        Domain { is_level: self.variable.is_level(), ..self.domain.clone() }
    }
}

/// `(x1 : A1) -> ... -> body`
pub fn close_all(binders: &[OpenBinder], body: Rc<Term>) -> Rc<Term> {
    binders.iter().rfold(body, |body, binder| Rc::new(Term::Type(Type::Pi(binder.close(), body))))
}

impl Elaborator {
    /// `Γ ⊢ A ⇒ s`, for a sort `s`.
    pub fn infer_type(&mut self, expr: &Expr) -> Result<(Rc<Term>, Sort)> {
        if !self.semantics.budget.spend(1) {
            return Err(Failure::Echo);
        }
        if let ExprKind::Goal(_) | ExprKind::Faulty = expr.kind {
            let set = Sort::Set(self.semantics.zero());
            return Ok((self.check_goal(expr, Some(&Value::sort(set.clone()))), set));
        }
        let (term, ty) = self.infer(expr)?;
        let forced = self.semantics.carrier(&ty);
        let Kind::Sort(sort) = forced.kind() else {
            return Err(TypeError::NotAType { ty: &self.semantics.show(&ty) }.at(expr.span).into());
        };
        if let Sort::Set(level) = sort
            && !self.semantics.is_plain_zero(level)
        {
            self.require_level(level, expr.span)?;
        }
        Ok((term, sort.clone()))
    }

    /// A universe level is never `#`. Its variables are marked, so that this survives instantiation.
    pub fn require_level(&mut self, level: &Value, span: Span) -> Result<()> {
        let level = self.semantics.size(level);
        level.atoms().for_each(Value::mark_as_level);
        if !level.is_infinite() {
            return Ok(());
        }
        self.excuse(TypeError::InfiniteLevel.at(span))
    }

    pub fn infer_type_former(&mut self, expr: &Expr) -> Result<(Rc<Term>, Sort)> {
        let (ty, sort) = match &expr.kind {
            ExprKind::Pi(binder, body) => {
                self.delays.exist |= matches!(binder.domain.kind, ExprKind::Below { .. });
                self.infer_quantifier(binder, body, Polarity::Antitone, Type::Pi)?
            }
            ExprKind::Sigma(binder, body) => {
                // Erasure delays such a component, if it finds the type. It sees no annotation.
                if matches!(body.kind, ExprKind::Bounded { .. })
                    && self.context.demand().is_erased()
                {
                    self.trust(Trusted::BoundInPair, expr.span);
                }
                self.infer_quantifier(binder, body, Polarity::StrictlyPositive, Type::Sigma)?
            }
            ExprKind::Singleton(value, ty) => {
                self.semantics.has_singletons = true;
                let (ty, sort) = self.infer_type(ty)?;
                let expected = self.value(&ty);
                // Singletons are compared by equality of their values, so no variance reaches there.
                let value =
                    self.under(Polarity::Parametric, |this| this.check(value, &expected))?;
                (Type::Singleton(value, ty), sort)
            }
            ExprKind::Measured(sizes, body) => {
                let sizes = self.check_sizes(sizes)?;
                let (body, sort) = self.infer_type(body)?;
                (Type::Measured(sizes, body), sort)
            }
            ExprKind::Bounded { left, is_strict, right, body } => {
                (self.delays.exist, self.delays.has_finite_size) = (true, true);
                self.infer_bounded(left, *is_strict, right, body)?
            }
            ExprKind::Set(None) => {
                let zero = Rc::new(Term::Size(Size::Constant(BigUint::zero())));
                (Type::Set(zero), Sort::Set(self.semantics.zero().successor()))
            }
            ExprKind::Set(Some(level)) => {
                let had_finite_size = self.delays.has_finite_size;
                let term = self.check_size(level)?;
                self.delays.has_finite_size = had_finite_size;
                let value = self.value(&term);
                self.require_level(&value, level.span)?;
                (Type::Set(term), Sort::Set(value.successor()))
            }
            ExprKind::CoSet(size) => {
                let size = self.under(Polarity::Antitone, |this| this.check_size(size))?;
                (Type::CoSet(size), Sort::Set(self.semantics.zero().successor()))
            }
            ExprKind::Below { is_strict, bound } => {
                let bound = self.check_size(bound)?;
                (Type::Below { is_strict: *is_strict, bound }, Sort::Sizes(self.semantics.zero()))
            }
            _ => {
                let bound = Rc::new(Term::Size(Size::Infinity));
                (Type::Below { is_strict: false, bound }, Sort::Sizes(self.semantics.zero()))
            }
        };
        Ok((Rc::new(Term::Type(ty)), sort))
    }

    fn infer_bounded(
        &mut self,
        left: &[Expr],
        is_strict: bool,
        right: &[Expr],
        body: &Expr,
    ) -> Result<(Type, Sort)> {
        let left = self.under(Polarity::Monotone, |this| this.check_sizes(left))?;
        let right = self.under(Polarity::Antitone, |this| this.check_sizes(right))?;
        let mut values = |terms: &[Rc<Term>]| terms.iter().map(|term| self.value(term)).collect();
        let bound = Bound { left: values(&left), is_strict, right: values(&right) };
        let (body, sort) = self.scoped(|this| {
            // A type may state a bound that cannot hold. It then gives the body nothing to rely on.
            this.semantics.assume_bound(&bound).ok();
            this.infer_type(body)
        })?;
        Ok((Type::Bounded { left, is_strict, right, body }, sort))
    }

    /// Checks the domain of `binder` at the polarity `position`, and binds its variable with the
    /// polarity `inside`.
    pub fn open_binder(
        &mut self,
        binder: &Binder,
        polarity: Polarity,
        position: Polarity,
        inside: Polarity,
    ) -> Result<OpenBinder> {
        let (term, sort) = self.under(position, |this| this.infer_type(&binder.domain))?;
        let ty = self.value(&term);
        let variable = self.bind(&binder.name, &ty, inside, Origin::Quantifier)?;
        let (name, is_hidden) = (binder.name.text.clone(), binder.is_hidden);
        let domain = Domain { name, polarity, is_hidden, is_level: false, ty: term };
        Ok(OpenBinder { domain, sort, variable, ty })
    }

    /// ```text
    /// Γ ⊢ A ⇒ s1    Γ, x : A ⊢ B ⇒ s2
    /// -------------------------------    and likewise for &
    ///  Γ ⊢ p(x : A) -> B ⇒ s1 ⊔ s2
    /// ```
    /// Erasing a binder is sound whatever the ranks say, since every lambda of the type then obeys
    /// the variable rule. Keeping one is not: a member of a small type must hold no size.
    fn infer_quantifier(
        &mut self,
        binder: &Binder,
        body: &Expr,
        position: Polarity,
        former: fn(Domain, Rc<Term>) -> Type,
    ) -> Result<(Type, Sort)> {
        self.scoped(|this| {
            let written = binder.polarity.unwrap_or(Polarity::Unrestricted);
            let mut open = this.open_binder(binder, written, position, Polarity::Unrestricted)?;
            let (term, result_sort) = this.infer_type(body)?;
            let sort = this.join_sorts(&open, &result_sort, binder.domain.span)?;
            let result = this.value(&term);
            if !written.is_erased() && this.semantics.cannot_matter(&open.ty, &result, &result_sort)
            {
                open.domain.polarity = Polarity::Erased;
            }
            let keeps_size =
                !open.domain.polarity.is_erased() && matches!(open.sort, Sort::Sizes(_));
            if keeps_size && !this.semantics.is_large(&sort) {
                this.trust(Trusted::LargePart, binder.domain.span);
            }
            Ok((former(open.close(), term), sort))
        })
    }

    fn max(&mut self, a: &Value, b: &Value) -> Value {
        if self.semantics.is_plain_zero(a) || self.semantics.is_plain_zero(b) {
            return if self.semantics.is_plain_zero(a) { b } else { a }.clone();
        }
        self.semantics.size(&Value::size(SizeForm::Max(vec![a.clone(), b.clone()]))).value()
    }

    /// The sort of a Pi or Sigma type, from those of its domain and its body.
    ///
    /// A size raises no level: a small type erases it, and a union or an intersection of sets of
    /// terms is one too. A member of `CoSet a` is a small type, unless a successor pattern made it,
    /// which is trusted.
    fn join_sorts(&mut self, binder: &OpenBinder, body: &Sort, span: Span) -> Result<Sort> {
        let (Sort::Set(second) | Sort::CoSet(second) | Sort::Sizes(second)) = body else {
            return Ok(Sort::Large);
        };
        if !self.semantics.is_plain_zero(second)
            && self.semantics.mentions(second, &binder.variable)
        {
            return Ok(Sort::Large);
        }
        if self.modifiers.is_impredicative
            && binder.domain.polarity.is_erased()
            && matches!(body, Sort::Set(_))
            && self.semantics.size(second).is_zero()
        {
            return Ok(body.clone());
        }
        Ok(match (&binder.sort, body) {
            (Sort::Large, _) => Sort::Large,
            (Sort::Set(first) | Sort::Sizes(first), Sort::Set(_)) => {
                Sort::Set(self.max(first, second))
            }
            (Sort::Set(first) | Sort::Sizes(first), Sort::Sizes(_)) => {
                Sort::Sizes(self.max(first, second))
            }
            (Sort::Set(first) | Sort::Sizes(first), _) if self.semantics.size(first).is_zero() => {
                body.clone()
            }
            (Sort::Set(first) | Sort::Sizes(first), _)
                if self.semantics.size(second).is_infinite() =>
            {
                Sort::Set(first.clone())
            }
            (Sort::Set(_) | Sort::Sizes(_), _) => Sort::Large,
            (Sort::CoSet(first), _) if !self.semantics.size(first).is_infinite() => {
                return self.excuse(TypeError::PartialDomain.at(span)).map(|()| body.clone());
            }
            (Sort::CoSet(_), Sort::CoSet(_)) => Sort::CoSet(second.successor()),
            (Sort::CoSet(_), _) => body.clone(),
        })
    }
}
