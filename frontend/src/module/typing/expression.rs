//! Checking an expression against a type, and inferring one.

use std::rc::Rc;

use super::application::FOR_DOLLAR;
use super::context::Binding;
use super::{Context, Hole};
use crate::module::evaluation::{Kind, Purpose, Role, Value};

use crate::module::messages::TypeError;

use crate::module::surface::{ANONYMOUS, Argument, Expr, ExprKind, Name};
use crate::module::term::{Binder, Mode, Passing, Term};
use crate::module::unification::{Relation, Task};
use crate::module::{Elaborator, Failure, Result};
use crate::source::Span;

impl Elaborator {
    /// `Γ ⊢ e ⇐ A`
    pub(in crate::module) fn check(
        &mut self,
        context: &Context,
        expr: &Rc<Expr>,
        expected: &Value,
    ) -> Result<Rc<Term>> {
        if !self.evaluator.step() {
            return Err(Failure::Echo);
        }
        let (shape, blockers) = self.evaluator.whnf_or_blocked(&context.definitions, expected);
        let span = expr.span;
        let outcome = match (&expr.kind, shape.kind()) {
            (_, Kind::ForallSize(..)) => Err(TypeError::SizeNeedsPattern.at(span).into()),
            (ExprKind::Lambda(Argument { is_hidden, value: name }, body), Kind::Pi(binder, ..))
                if *is_hidden == binder.passing.is_hidden =>
            {
                self.check_lambda(context, Some(name), body, &shape)
            }
            (_, Kind::Pi(binder, ..)) if binder.passing.is_hidden => {
                self.check_lambda(context, None, expr, &shape)
            }
            (ExprKind::Lambda(..) | ExprKind::Pair(..) | ExprKind::Numeral(_), _)
                if !blockers.is_empty() =>
            {
                Ok(self.postpone(context, span, Task::Form(expr.clone()), expected, &blockers))
            }
            _ => match self.split_site(context, expr, &shape) {
                Some(site) => self
                    .check_form(&site.context, expr, &site.expected, &site.expected)
                    .map(|body| Rc::new(Term::CaseSize(site.size, site.part, body))),
                None => self.check_form(context, expr, expected, &shape),
            },
        };
        outcome.or_else(|failure| self.error_term(context, span, failure))
    }

    fn check_form(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: &Value,
        shape: &Value,
    ) -> Result<Rc<Term>> {
        let span = expr.span;
        if matches!(expr.kind, ExprKind::Numeral(_) | ExprKind::String(_) | ExprKind::Wildcard) {
            self.note_literal(span, context, expected);
        }
        match &expr.kind {
            ExprKind::Name(_) | ExprKind::Apply(..) => {
                Ok(self.application(context, expr, Some(expected))?.0)
            }
            ExprKind::Lambda(Argument { is_hidden: true, .. }, _) => {
                Err(self.unexpected(context, span, "a function with a hidden argument", expected))
            }
            ExprKind::Lambda(..) => Err(self.unexpected(context, span, "a function", expected)),
            ExprKind::Numeral(number) => self.check_numeral(context, span, number, expected, shape),
            ExprKind::String(text) => self.check_string(context, span, text, expected, shape),
            ExprKind::Pair(first, second) => {
                self.check_pair(context, span, [first, second], expected, shape)
            }
            ExprKind::Wildcard => Ok(self.unknown_term(context, span, shape, Purpose::Wildcard)),
            ExprKind::Hole(name) => {
                self.holes.push(Hole {
                    name: name.clone(),
                    span,
                    context: context.clone(),
                    goal: expected.clone(),
                });
                Ok(self.unknown_term(context, span, shape, Purpose::Wildcard))
            }
            ExprKind::Let { name, is_erased, ty, value, body } => {
                self.check_let(context, (name, *is_erased), ty.as_ref(), value, body, expected)
            }
            ExprKind::Case { scrutinee, ty, branches } => {
                self.check_case(context, span, scrutinee, ty.as_ref(), branches, expected)
            }
            ExprKind::Pi(..) | ExprKind::Sigma(..) | ExprKind::Set(_) => {
                let (term, level) = self.type_former(context, expr)?;
                self.require(
                    context,
                    span,
                    Relation::Subtype,
                    &Value::new(Kind::Set(level)),
                    expected,
                )?;
                Ok(term)
            }
            ExprKind::SizeType => Err(TypeError::MisplacedSizeBinder.at(span).into()),
            ExprKind::Infinity | ExprKind::Successor(_) => {
                let is_successor = matches!(expr.kind, ExprKind::Successor(_));
                let error = TypeError::Mismatch {
                    expected: format!("`{}`", self.show(context, expected)),
                    found: "a size".into(),
                };
                Err(error.at(span).maybe_help(is_successor.then_some(FOR_DOLLAR)).into())
            }
        }
    }

    /// `Γ ⊢ e ⇒ A`. A form that can only be checked is checked against an unknown type.
    pub(super) fn infer(
        &mut self,
        context: &Context,
        expr: &Rc<Expr>,
    ) -> Result<(Rc<Term>, Value)> {
        if matches!(expr.kind, ExprKind::Name(_) | ExprKind::Apply(..)) {
            return self.application(context, expr, None).or_else(|failure| {
                Ok((
                    self.error_term(context, expr.span, failure)?,
                    self.unknown_type(context, expr.span).1,
                ))
            });
        }
        let (ty, value) = self.unknown_type(context, expr.span);
        Ok((Rc::new(Term::Annotated(self.check(context, expr, &value)?, ty)), value))
    }

    /// ```text
    ///       Γ, x : A ⊢ e ⇐ B                 Γ, x : A ⊢ e ⇐ B    x is fresh
    /// ------------------------------    ------------------------------------
    /// Γ ⊢ \ x -> e ⇐ (x : A) -> B       Γ ⊢ e ⇐ {x : A} -> B ↝ \ @x -> e
    /// ```
    fn check_lambda(
        &mut self,
        context: &Context,
        name: Option<&Name>,
        body: &Rc<Expr>,
        pi: &Value,
    ) -> Result<Rc<Term>> {
        let Kind::Pi(binder, domain, codomain) = pi.kind() else { return Err(Failure::Echo) };
        let binding = Binding {
            name: name.map_or(&binder.name, |it| &it.text),
            is_written: name.is_some(),
            is_erased: binder.passing.mode != Mode::Kept,
        };
        if let Some(name) = name.filter(|it| &*it.text == ANONYMOUS) {
            self.note_ignored(context, name.span, domain);
        }
        let mut inner = context.clone();
        let variable = inner.bind(binding, domain);
        name.into_iter().for_each(|name| self.note_binder(name.span, &inner));
        let codomain = self.evaluator.instantiate(codomain, variable);
        Ok(Rc::new(Term::Lambda(
            Binder::new(binding.name.clone(), binder.passing),
            self.check(&inner, body, &codomain)?,
        )))
    }

    /// ```text
    /// Γ ⊢ A type    Γ ⊢ v ⇐ A    Γ, x : A = v ⊢ e ⇐ B
    /// -------------------------------------------------
    ///           Γ ⊢ let x : A = v in e ⇐ B
    /// ```
    fn check_let(
        &mut self,
        context: &Context,
        (name, is_erased): (&Name, bool),
        ty: Option<&Rc<Expr>>,
        value: &Rc<Expr>,
        body: &Rc<Expr>,
        expected: &Value,
    ) -> Result<Rc<Term>> {
        let (ty, domain) = match ty {
            Some(ty) => self.annotation(context, ty)?,
            None => self.unknown_type(context, value.span),
        };
        let mode = if is_erased { Mode::Erased } else { Mode::Kept };
        let value = self.check_argument(context, mode, value, &domain)?;
        let (mut inner, definition) = (context.clone(), self.value(context, &value));
        inner.bind(Binding { name: &name.text, is_written: true, is_erased }, &domain);
        self.note_binder(name.span, &inner);
        self.evaluator.define(&mut inner.definitions, context.depth, definition);
        let binder = Binder::new(name.text.clone(), Passing { is_hidden: false, mode });
        Ok(Rc::new(Term::Let { binder, ty, value, body: self.check(&inner, body, expected)? }))
    }

    /// A metavariable of a type in weak head normal form.
    pub(super) fn unknown_term(
        &mut self,
        context: &Context,
        span: Span,
        ty: &Value,
        purpose: Purpose,
    ) -> Rc<Term> {
        let role = match ty.kind() {
            Kind::Set(_) => Role::Type { is_erased: context.is_erased() },
            _ => Role::Term,
        };
        context.meta_term(self.new_meta(context, span, role, purpose))
    }

    /// A function type that is not dependent, between two unknown types.
    pub(super) fn unknown_function_type(&mut self, context: &Context, span: Span) -> Value {
        let [domain, codomain] = [(); 2].map(|()| self.unknown_type(context, span).0);
        let binder = Binder { is_dependent: false, ..Binder::new("_", Passing::PLAIN) };
        self.value(context, &Term::Pi(binder, domain, codomain))
    }

    /// Checks a lambda, a pair or a numeral whose type nothing has determined.
    pub(in crate::module) fn check_at_default_type(
        &mut self,
        context: &Context,
        form: &Rc<Expr>,
        expected: &Value,
    ) -> Result<Option<Rc<Term>>> {
        let ty = match form.kind {
            ExprKind::Lambda(Argument { is_hidden: false, .. }, _) => {
                Some(self.unknown_function_type(context, form.span))
            }
            ExprKind::Pair(..) => Some(self.unknown_product(context, form.span)?),
            ExprKind::Numeral(_) => self.default_number_type(context),
            _ => None,
        };
        let Some(ty) = ty else { return Ok(None) };
        self.require(context, form.span, Relation::Subtype, &ty, expected)?;
        self.check(context, form, &ty).map(Some)
    }
}
