//! A command may stand where an `IO` is due. This is the only coercion, and it leaves a call behind,
//! so the kernel needs no rule for it.

use std::rc::Rc;

use super::Context;
use super::application::Operand;
use super::context::Binding;
use crate::module::evaluation::{Kind, Value};
use crate::module::sizes::Size;
use crate::module::standard::Known;
use crate::module::surface::{self, Argument};
use crate::module::term::{Binder, Passing, Term};
use crate::module::unification::{Relation, Task};
use crate::module::{Elaborator, Failure, Result};
use crate::source::Span;

/// No source can spell it.
const COERCED: &str = "f ";

/// An expression that has been elaborated, and its type.
#[derive(Clone)]
pub struct Typed {
    pub term: Rc<Term>,
    pub ty: Value,
    pub span: Span,
}

impl Elaborator {
    /// Whether `found` ends in a command where `expected` ends in an `IO`, or may yet do so.
    pub(super) fn needs_coercion(
        &mut self,
        context: &Context,
        found: &Value,
        expected: &Value,
    ) -> bool {
        if self.evaluator.globals.standard.get(Known::Perform).is_none() {
            return false;
        }
        let found = self.shape(context, found);
        if self.is_standard(&found, Known::Command) {
            let expected = self.shape(context, expected);
            let is_shared = expected.as_meta().is_some_and(|it| self.waiting.is_shared(it.0));
            return is_shared || self.is_standard(&expected, Known::Io);
        }
        let Kind::Pi(_, _, result) = found.kind() else { return false };
        let expected = self.shape(context, expected);
        let Kind::Pi(_, _, wanted) = expected.kind() else { return false };
        let [result, wanted] =
            [result, wanted].map(|it| self.evaluator.instantiate(it, Value::unknown()));
        self.evaluator.step() && self.needs_coercion(context, &result, &wanted)
    }

    /// ```text
    /// Γ ⊢ e ⇒ Command A    IO A ≤ B    Γ ⊢ e ⇒ F    Γ, f : F ⊢ \ x -> f x ⇐ B ↝ t
    /// -----------------------------    -------------------------------------------
    ///     Γ ⊢ e ⇐ B ↝ perform e               Γ ⊢ e ⇐ B ↝ let f = e in t
    /// ```
    ///
    /// Where branches share an unknown type, a command waits to see whether another is an `IO`.
    pub(in crate::module) fn subsume(
        &mut self,
        context: &Context,
        given: Typed,
        expected: &Value,
    ) -> Result<Rc<Term>> {
        let span = given.span;
        if !self.needs_coercion(context, &given.ty, expected) {
            self.require(context, span, Relation::Subtype, &given.ty, expected)?;
            return Ok(given.term);
        }
        let shape = self.shape(context, expected);
        if let Some((meta, ..)) = shape.as_meta() {
            return Ok(self.postpone(context, span, Task::Coercion(given), expected, &[meta]));
        }
        if self.is_standard(&shape, Known::Io) {
            let perform = self.evaluator.globals.standard.get(Known::Perform);
            let callee = self.callee(context, span, perform.ok_or(Failure::Echo)?, None);
            let command = Argument { is_hidden: false, value: Operand::Elaborated(given) };
            return Ok(self.apply(context, span, callee, &[command], Some(expected))?.0);
        }
        let (mut inner, name) = (context.clone(), Rc::from(COERCED));
        inner.bind(Binding { name: &name, is_written: true, is_erased: false }, &given.ty);
        let body = self.check(&inner, &surface::eta_expansion(COERCED, span), expected)?;
        let ty = self.evaluator.quote(context.depth, &given.ty);
        let binder = Binder::new(name, Passing::PLAIN);
        Ok(Rc::new(Term::Let { binder, ty, value: given.term, body }))
    }

    /// The type of a `main` that is one command, as an `IO`.
    pub(super) fn as_program_type(&mut self, ty: Rc<Term>) -> Rc<Term> {
        let context = Context::default();
        let value = self.value(&context, &ty);
        let shape = self.shape(&context, &value);
        match (
            shape.as_data().and_then(|it| it.2.first()),
            self.evaluator.globals.standard.data(Known::Io),
        ) {
            (Some((_, answer)), Some(io)) if self.is_standard(&shape, Known::Command) => {
                let answer = self.evaluator.quote(context.depth, answer);
                let io = Term::Data(io, Some(Size::Infinity));
                Term::apply(Rc::new(io), vec![(Passing::PLAIN, answer)])
            }
            _ => ty,
        }
    }
}
