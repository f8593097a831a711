//! `let`, local and global.

use std::rc::Rc;

use super::context::Level;
use super::sort::{OpenBinder, close_all};
use crate::classic::evaluation::{Checking, Kind, Quantifier, Rollback, Value};
use crate::classic::termination::Guard;
use crate::classic::{Elaborator, Global, Result};
use crate::core::{Binder, Body, Domain, Function, FunctionId, Mode, Polarity, Term};
use crate::source::Span;
use crate::syntax::ast::{Expr, LetDefinition, Name};

/// A checked definition: its type, and its value under a lambda for each parameter.
struct Definition {
    ty: Rc<Term>,
    value: Rc<Term>,
}

impl Elaborator {
    /// ```text
    /// Γ, Δ ⊢ A ⇒ s    Γ, Δ ⊢ e ⇐ A
    /// -----------------------------    Without `: A`, the type of `e` is inferred.
    /// (let x Δ : A = e) : Δ -> A
    /// ```
    fn check_definition(&mut self, definition: &LetDefinition) -> Result<Definition> {
        self.with_room_test(true, |this| {
            this.scoped(|this| {
                let parameters = this.open_parameters(definition)?;
                let (body, ty) = this.check_annotated(&definition.value, definition.ty.as_ref())?;
                Ok(Definition {
                    ty: close_all(&parameters, ty),
                    value: this.lambdas(&parameters, body),
                })
            })
        })
    }

    /// The same for a local definition without `: A`. Its type stays a value, since it may mention
    /// what no term can, such as the record that copatterns are defining.
    fn infer_definition(&mut self, definition: &LetDefinition) -> Result<(Rc<Term>, Value)> {
        self.with_room_test(true, |this| {
            this.scoped(|this| {
                let parameters = this.open_parameters(definition)?;
                let (body, ty) = this.infer(&definition.value)?;
                let ty = parameters.iter().rfold(ty, |result, parameter| {
                    let Domain { name, polarity, is_hidden, is_level, .. } = parameter.close();
                    let (domain, body) = (
                        parameter.ty.clone(),
                        this.semantics.abstract_over(&result, &parameter.variable),
                    );
                    Value::new(Kind::Pi(Box::new(Quantifier {
                        name,
                        polarity,
                        is_hidden,
                        is_level,
                        domain,
                        body,
                    })))
                });
                Ok((this.lambdas(&parameters, body), ty))
            })
        })
    }

    fn open_parameters(&mut self, definition: &LetDefinition) -> Result<Vec<OpenBinder>> {
        let parameters = definition.parameters.iter().map(|binder| {
            let polarity = binder.polarity.unwrap_or(Polarity::Unrestricted);
            self.without_calls(|this| {
                this.open_binder(binder, polarity, Polarity::Erased, polarity)
            })
        });
        parameters.collect()
    }

    fn lambdas(&mut self, parameters: &[OpenBinder], body: Rc<Term>) -> Rc<Term> {
        parameters.iter().rfold(body, |body, parameter| {
            let mode = self.semantics.mode(parameter.domain.polarity, &parameter.ty);
            self.delays.exist |= mode == Mode::Bounded;
            Rc::new(Term::Lambda(Binder { name: parameter.domain.name.clone(), mode }, body))
        })
    }

    /// An expression with an optional annotation, and its type.
    pub fn check_annotated(
        &mut self,
        expr: &Expr,
        ty: Option<&Expr>,
    ) -> Result<(Rc<Term>, Rc<Term>)> {
        let Some(ty) = ty else {
            let (term, ty) = self.infer(expr)?;
            return Ok((term, self.quote_below(&ty, Level(self.context.depth()), expr.span)?));
        };
        let (ty, _) = self.aside(|this| this.infer_type(ty))?;
        let expected = self.value(&ty);
        let term = self.recovering(expr.span, |this| this.check_allowing_kind(expr, &expected))?;
        Ok((term, ty))
    }

    pub fn check_global_let(
        &mut self,
        definition: &LetDefinition,
        span: Span,
    ) -> Option<FunctionId> {
        let checked = self.attempt(span, |this| {
            let (result, finite) = this.with_assumed_finite(|this| {
                this.solving_holes(|this| this.check_definition(definition))
            });
            Ok((result?, finite))
        });
        let is_whole = checked.is_some();
        let (Definition { ty, value }, finite) =
            checked.or_else(|| Some((self.signature_alone(definition)?, Vec::new())))?;
        let (name, body) = (definition.name.text.clone(), Body::Term(value.clone()));
        let function =
            Function { name, span: definition.name.span, ty, is_cofun: false, body: body.clone() };
        let id = self.semantics.declare_function(function);

        self.semantics.define_function(id, is_whole.then_some(body));

        self.mark_finite_parameters(id, &[], Some(&value), finite, span);
        self.declare_global(&definition.name, Global::Function(id));
        Some(id)
    }

    /// After an error in its value, a `let` keeps its type, so that its uses are still checked.
    fn signature_alone(&mut self, definition: &LetDefinition) -> Option<Definition> {
        let (annotation, before) = (definition.ty.as_ref()?, self.findings.snapshot());
        let (ty, _) = self.with_caveats(|this| {
            this.solving_holes(|this| {
                let parameters = this.open_parameters(definition)?;
                Ok(close_all(&parameters, this.aside(|this| this.infer_type(annotation))?.0))
            })
        });
        self.findings.roll_back(before);
        let value = Rc::new(Term::Type(crate::core::Type::Unknown));
        Some(Definition { ty: ty.ok()?, value })
    }

    /// ```text
    /// Γ under p ⊢ e ⇐ A    Γ, p(x : A = e) ⊢ b ⇐ B
    /// ---------------------------------------------
    ///        Γ ⊢ let p x : A = e in b ⇐ B
    /// ```
    /// This is substitution. The polarity `p` keeps `e` from reaching a position that it could not
    /// fill.
    pub fn check_let(
        &mut self,
        definition: &LetDefinition,
        body: &Expr,
        expected: &Value,
        guard: Guard,
    ) -> Result<Rc<Term>> {
        let polarity = definition.polarity.unwrap_or(Polarity::Unrestricted);
        let (value, ty) = self.under(polarity, |this| {
            if definition.ty.is_none() {
                return this.infer_definition(definition);
            }
            let Definition { ty, value } = this.check_definition(definition)?;
            Ok((value, this.value(&ty)))
        })?;
        self.check_body_of_let(&definition.name, polarity, (value, ty), body, expected, guard)
    }

    /// `(\ x -> b) e` is `let x = e in b`.
    pub fn check_redex(
        &mut self,
        name: &Name,
        value: &Expr,
        body: &Expr,
        expected: &Value,
        guard: Guard,
    ) -> Result<Rc<Term>> {
        let defined = self.under(Polarity::Unrestricted, |this| this.infer(value))?;
        self.check_body_of_let(name, Polarity::Unrestricted, defined, body, expected, guard)
    }

    fn check_body_of_let(
        &mut self,
        name: &Name,
        polarity: Polarity,
        (term, ty): (Rc<Term>, Value),
        body: &Expr,
        expected: &Value,
        guard: Guard,
    ) -> Result<Rc<Term>> {
        self.scoped(|this| {
            let (mode, value) = (this.semantics.mode(polarity, &ty), this.value(&term));
            this.context.alias(name.id, Level(this.context.depth()));
            this.push_local(&name.text, name.span, value, ty, polarity);
            let body = this.check_at(body, expected, guard)?;
            Ok(Rc::new(Term::Let(Binder { name: name.text.clone(), mode }, term, body)))
        })
    }
}
