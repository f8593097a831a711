//! The two judgements: `Γ ⊢ e ⇐ A` checks against a given type, and `Γ ⊢ e ⇒ A` infers one.

use std::rc::Rc;

use num_traits::Zero;

use super::application::{Operand, Side};
use super::context::{Level, Origin};
use super::errors::{Found, TypeError};
use crate::classic::conversion::Relation;
use crate::classic::evaluation::{Bound, Kind, Quantifier, Rollback, Value};
use crate::classic::patterns::component_mode;
use crate::classic::sizes::SizeError;
use crate::classic::termination::Guard;
use crate::classic::{Elaborator, Failure, Result};
use crate::core::{Binder, Index, Mode, Size, Term};
use crate::diagnostic::Coded;
use crate::source::Span;
use crate::syntax::ast::{Argument, Expr, ExprKind, Name};

/// The head of an expression, and what it is applied to.
pub fn spine(expr: &Expr) -> (&Expr, &[Argument]) {
    match &expr.kind {
        ExprKind::Apply(head, arguments) => (head, arguments),
        _ => (expr, &[]),
    }
}

/// Whether the expression takes its meaning from the expected type.
fn needs_type(expr: &Expr) -> bool {
    use ExprKind::*;
    match &expr.kind {
        Apply(head, arguments) => {
            matches!(head.kind, Constructor { .. })
                && arguments.iter().all(|argument| matches!(argument, Argument::Value(_)))
        }
        Lambda(..) | Pair(..) | Record(_) | Constructor { .. } | Projection(_) | Numeral(_) => true,
        Successor(_) | Plus(..) | Times(..) | Max(_) | Hole(_) => true,
        _ => false,
    }
}

/// Whether the type of the expression is inferred even where one is expected.
pub fn is_inferable(expr: &Expr) -> bool {
    let is_checked = matches!(
        spine(expr).0.kind,
        ExprKind::Let(..)
            | ExprKind::Case { .. }
            | ExprKind::Lambda(..)
            | ExprKind::Goal(_)
            | ExprKind::Faulty
    );
    !is_checked && !needs_type(expr)
}

impl Elaborator {
    pub fn check(&mut self, expr: &Expr, expected: &Value) -> Result<Rc<Term>> {
        self.check_at(expr, expected, Guard::Unguarded)
    }

    /// `Γ ⊢ e ⇐ A`. The guard says what lies between `e` and the root of its clause.
    ///
    /// A type with a bound holds every term if the bound fails, so the bound may be assumed.
    pub fn check_at(&mut self, expr: &Expr, expected: &Value, guard: Guard) -> Result<Rc<Term>> {
        if !self.semantics.budget.spend(1) {
            return Err(Failure::Echo);
        }
        let needs_type = needs_type(expr);
        let reduced =
            if needs_type { self.semantics.force(expected) } else { self.semantics.whnf(expected) };
        match (reduced.kind(), &expr.kind) {
            (Kind::Measured(_, body), _) => self.check_at(expr, body, guard),
            (Kind::Bounded(bound, body), _) => self.scoped(|this| {
                this.assume_bound(bound, expr.span)?;
                this.check_at(expr, body, guard)
            }),
            (_, ExprKind::Let(definition, body)) => {
                self.check_let(definition, body, expected, guard)
            }
            (_, ExprKind::Goal(_) | ExprKind::Faulty) => Ok(self.check_goal(expr, Some(expected))),
            (_, ExprKind::Apply(head, _)) if matches!(head.kind, ExprKind::Faulty) => {
                Ok(self.check_goal(head, None))
            }
            (_, ExprKind::Case { .. }) => self.check_case(expr, expected, guard),
            (_, ExprKind::Apply(head, arguments))
                if let (ExprKind::Lambda(name, body), [Argument::Value(value)]) =
                    (&head.kind, &arguments[..]) =>
            {
                self.check_redex(name, value, body, expected, guard)
            }
            (Kind::Singleton(only, ty), _) if needs_type => {
                self.check_member(expr, only, ty, guard)
            }
            _ if needs_type => self.check_introduction(expr, expected, &reduced, guard),
            _ => self.check_by_inference(expr, expected, &reduced, guard),
        }
    }

    pub fn assume_bound(&mut self, bound: &Bound, span: Span) -> Result<()> {
        if let ([smaller], [larger]) = (&bound.left[..], &bound.right[..]) {
            self.require_room(smaller, bound.is_strict, larger, span)?;
        }
        match self.semantics.assume_bound(bound) {
            Ok(()) => Ok(()),
            Err(cycle) => self.fail_with(SizeError::Inconsistent.at(span), cycle),
        }
    }

    /// ```text
    /// Γ ⊢ e ⇒ A    <e : A> ≤ B
    /// ------------------------
    ///        Γ ⊢ e ⇐ B
    /// ```
    /// Subtyping is inclusion, so the term stays as it is. At a unit type, where that would be
    /// wrong, it is replaced.
    fn check_by_inference(
        &mut self,
        expr: &Expr,
        expected: &Value,
        reduced: &Value,
        guard: Guard,
    ) -> Result<Rc<Term>> {
        let (term, found) = self.infer_at(expr, guard)?;
        // Any value may stand where a unit is due, and becomes the unit.
        if let Some((unit, _)) = reduced.as_data()
            && self.semantics.is_unit(unit)
            && !self.semantics.is_data(&found, unit)
        {
            return Ok(Rc::new(Term::Construct(
                self.semantics.program[unit].constructors[0],
                Vec::new(),
            )));
        }
        let term = self.coerce(term, &found, expected, expr.span)?;
        self.trust_if_kind(&term, &found, expr.span);
        Ok(term)
    }

    /// `term : found` as a member of `expected`.
    pub fn coerce(
        &mut self,
        term: Rc<Term>,
        found: &Value,
        expected: &Value,
        span: Span,
    ) -> Result<Rc<Term>> {
        let value = self.value(&term);
        self.require_subtype(&value, found, expected, span)?;
        Ok(self.as_delay(term, found, expected))
    }

    /// Fails unless `found ≤ expected`, for the type of `term`.
    pub fn require_subtype(
        &mut self,
        term: &Value,
        found: &Value,
        expected: &Value,
        span: Span,
    ) -> Result<()> {
        let Err(mismatch) = self.semantics.subsume(term, found, expected) else {
            self.report_trusted(span);
            return Ok(());
        };
        let (expected, found) = (&self.semantics.show(expected), &self.semantics.show(found));
        let error = TypeError::Mismatch { expected, found: Found::Type(found) }.at(span);
        self.fail_between(error, &[expected, found], mismatch)
    }

    /// The error for a form, such as a function, where the expected type wants another.
    pub fn unexpected(&mut self, span: Span, found: Found, expected: &Value) -> Coded {
        TypeError::Mismatch { expected: &self.semantics.show(expected), found }.at(span)
    }

    /// `f : [i : Size] -> B` becomes `\ j -> f j` at `[j < a] -> B`, which makes it a delay.
    fn as_delay(&mut self, term: Rc<Term>, found: &Value, expected: &Value) -> Rc<Term> {
        let mut mode = |ty: &Value| match self.semantics.carrier(ty).kind() {
            Kind::Pi(pi) => Some(self.semantics.mode(pi.polarity, &pi.domain)),
            _ => None,
        };
        if mode(found) != Some(Mode::Erased) || mode(expected) != Some(Mode::Bounded) {
            return term;
        }
        let variable = |index| Rc::new(Term::Variable(Index(index)));
        let binder = |name: &str, mode| Binder { name: name.into(), mode };
        let delay = Term::Lambda(
            binder("j", Mode::Bounded),
            Rc::new(Term::Apply(variable(1), Mode::Erased, variable(0))),
        );
        Rc::new(Term::Let(binder("f", Mode::Kept), term, Rc::new(delay)))
    }

    /// ```text
    /// Γ ⊢ e ⇐ A    e ≡ v : A
    /// ----------------------
    ///    Γ ⊢ e ⇐ <v : A>
    /// ```
    /// `<v : A>` is the set of the members of `A` that equal `v`.
    fn check_member(
        &mut self,
        expr: &Expr,
        only: &Value,
        ty: &Value,
        guard: Guard,
    ) -> Result<Rc<Term>> {
        let term = self.check_at(expr, ty, guard)?;
        let value = self.value(&term);
        if let Err(mismatch) = self.semantics.relate(Relation::Equal, &value, only, Some(ty)) {
            let only = self.semantics.show(only);
            self.fail_with(TypeError::NotTheMember { only: &only }.at(expr.span), mismatch)?;
        }
        Ok(term)
    }

    fn check_introduction(
        &mut self,
        expr: &Expr,
        expected: &Value,
        forced: &Value,
        guard: Guard,
    ) -> Result<Rc<Term>> {
        let (head, arguments) = spine(expr);
        match (&head.kind, forced.kind()) {
            (ExprKind::Constructor { .. }, _) => {
                let operands = arguments.iter().filter_map(Operand::written).collect();
                self.check_constructor(head, operands, expected, expr.span, guard)
            }
            (ExprKind::Lambda(name, body), Kind::Pi(pi)) => {
                self.check_lambda(name, pi, |this, result| this.check_at(body, result, guard))
            }
            (ExprKind::Lambda(..), _) => {
                Err(self.unexpected(expr.span, Found::Function, expected).into())
            }
            (ExprKind::Projection(name), Kind::Pi(pi)) => {
                self.expand_projection(name, pi, expr.span)
            }
            (ExprKind::Projection(_), _) => {
                Err(self.unexpected(expr.span, Found::Projection, expected).into())
            }
            (ExprKind::Pair(first, second), Kind::Sigma(sigma)) => {
                self.check_pair(first, second, sigma)
            }
            (ExprKind::Pair(..), _) => {
                Err(self.unexpected(expr.span, Found::Pair, expected).into())
            }
            (ExprKind::Record(fields), _) => self.check_record(fields, forced, expr.span),
            (_, Kind::Below { .. }) => {
                let term = self.size_expression(expr)?;
                let value = self.value(&term);
                self.require_size_in(&value, forced, expr.span)?;
                Ok(term)
            }
            (ExprKind::Numeral(number), _) => self.check_numeral(number, expected, expr.span),
            (ExprKind::Hole(_), _) => {
                let expected = self.semantics.show(expected);
                Err(SizeError::MisplacedHole { expected: &expected }.at(expr.span).into())
            }
            _ => Err(self.unexpected(expr.span, Found::Size, expected).into()),
        }
    }

    /// ```text
    ///      Γ, p(x : A) ⊢ e ⇐ B
    /// ------------------------------
    /// Γ ⊢ \ x -> e ⇐ p(x : A) -> B
    /// ```
    /// For an erased `x` the variable rule makes `e` one term for all `x`, and so a member of the
    /// intersection.
    pub fn check_lambda(
        &mut self,
        name: &Name,
        pi: &Quantifier,
        body: impl FnOnce(&mut Self, &Value) -> Result<Rc<Term>>,
    ) -> Result<Rc<Term>> {
        self.context.alias(name.id, Level(self.context.depth()));
        self.abstraction(&name.text, name.span, pi, body)
    }

    /// A lambda of type `pi`, whose body `inside` elaborates against the result type.
    pub fn abstraction(
        &mut self,
        name: &Rc<str>,
        span: Span,
        pi: &Quantifier,
        inside: impl FnOnce(&mut Self, &Value) -> Result<Rc<Term>>,
    ) -> Result<Rc<Term>> {
        self.scoped(|this| {
            let mode = this.semantics.mode(pi.polarity, &pi.domain);
            let variable =
                this.bind_unnamed(name, span, &pi.domain, pi.polarity, Origin::Lambda)?;
            let result = this.semantics.instantiate(&pi.body, &variable);
            let body = inside(this, &result)?;
            Ok(Rc::new(Term::Lambda(Binder { name: name.clone(), mode }, body)))
        })
    }

    /// ```text
    /// Γ under p ⊢ a ⇐ A    Γ ⊢ b ⇐ B[a/x]
    /// -----------------------------------
    ///     Γ ⊢ (a, b) ⇐ p(x : A) & B
    /// ```
    /// For an erased `x` the type is a union, and `a` says in which part of it `b` lies.
    fn check_pair(&mut self, first: &Expr, second: &Expr, sigma: &Quantifier) -> Result<Rc<Term>> {
        let operand = Operand::Written(first);
        let (first, rest) = self.check_argument(operand, sigma, Side::Pair, Guard::Unguarded)?;
        let second = self.check(second, &rest)?;
        Ok(Rc::new(Term::Pair(component_mode(sigma), first, second)))
    }

    pub fn check_size(&mut self, expr: &Expr) -> Result<Rc<Term>> {
        self.check(expr, &self.semantics.size_type())
    }

    pub fn check_sizes(&mut self, exprs: &[Expr]) -> Result<Vec<Rc<Term>>> {
        exprs.iter().map(|expr| self.check_size(expr)).collect()
    }

    fn size_expression(&mut self, expr: &Expr) -> Result<Rc<Term>> {
        Ok(Rc::new(Term::Size(match &expr.kind {
            ExprKind::Numeral(number) => {
                self.delays.has_finite_size = true;
                Size::Constant(number.clone())
            }
            ExprKind::Successor(inner) => Size::Successor(self.check_size(inner)?),
            ExprKind::Plus(left, right) => {
                Size::Plus(self.check_size(left)?, self.check_size(right)?)
            }
            ExprKind::Times(factor, inner) => {
                self.delays.has_finite_size |= factor.is_zero();
                Size::Times(factor.clone(), self.check_size(inner)?)
            }
            ExprKind::Max(members) => Size::Max(self.check_sizes(members)?),
            ExprKind::Hole(id) => return self.check_hole(*id, expr.span),
            _ => unreachable!("no other form is checked as a size"),
        })))
    }

    /// Fails unless `size` lies in the domain `< b` or `<= b`.
    pub fn require_size_in(&mut self, size: &Value, domain: &Value, span: Span) -> Result<()> {
        let Kind::Below { is_strict, bound } = domain.kind() else { return Ok(()) };
        if !is_strict && bound.is(&self.semantics.infinity()) {
            return Ok(());
        }
        match self.semantics.prove_size(size, *is_strict, bound) {
            Ok(()) => Ok(()),
            Err(mismatch) => self.fail_with(SizeError::TooLarge.at(span), mismatch),
        }
    }

    pub fn infer(&mut self, expr: &Expr) -> Result<(Rc<Term>, Value)> {
        self.infer_at(expr, Guard::Unguarded)
    }

    /// `Γ ⊢ e ⇒ A`
    fn infer_at(&mut self, expr: &Expr, guard: Guard) -> Result<(Rc<Term>, Value)> {
        use ExprKind::*;
        let size = |this: &Self, size| Ok((Rc::new(Term::Size(size)), this.semantics.size_type()));
        match &expr.kind {
            Local(_) | Global(_) | Apply(..) => self.infer_application(expr, guard),
            Infinity => size(self, crate::core::Size::Infinity),
            Numeral(number) if number.is_zero() => {
                self.delays.has_finite_size = true;
                size(self, crate::core::Size::Constant(number.clone()))
            }
            Pi(..)
            | Sigma(..)
            | Singleton(..)
            | Measured(..)
            | Bounded { .. }
            | Set(_)
            | CoSet(_)
            | Size
            | Below { .. } => {
                let (term, sort) = self.infer_type_former(expr)?;
                Ok((term, Value::sort(sort)))
            }
            Goal(_) | Faulty => {
                self.check_goal(expr, None);
                Err(Failure::Echo)
            }
            _ => Err(uninferable(expr).into()),
        }
    }
}

pub fn uninferable(expr: &Expr) -> Coded {
    TypeError::Uninferable { expr }.at(expr.span)
}
