//! A command may stand where an `IO` is due. This is the only coercion, and it leaves a call behind,
//! so the kernel needs no rule for it.

use std::rc::Rc;

use super::application::Operand;
use super::context::Binding;
use super::{Context, LocalMeaning, Overload};
use crate::module::evaluation::{Kind, MetaId, Purpose, Value};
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

pub(super) enum Coercion {
    Now,
    /// Perhaps, once this type is known.
    After(MetaId),
}

impl Elaborator {
    /// What must be done if `found` ends in a command. Where `expected` ends in an unknown type that
    /// other expressions have too, the command waits to see whether one of those is an `IO`.
    pub(super) fn coercion(
        &mut self,
        context: &Context,
        found: &Value,
        expected: &Value,
    ) -> Option<Coercion> {
        self.evaluator.globals.standard.get(Known::Perform)?;
        let found = self.shape(context, found);
        if self.is_standard(&found, Known::Command) {
            let shape = self.shape(context, expected);
            let Some((meta, ..)) = shape.as_meta() else {
                return self.is_standard(&shape, Known::Io).then_some(Coercion::Now);
            };
            let is_shared = |it: MetaId| {
                self.waiting.is_shared(it)
                    || matches!(self.evaluator.metas[it].purpose, Purpose::Argument { .. })
            };
            let written = expected.as_meta().map_or(meta, |it| it.0);
            return (is_shared(written) || is_shared(meta)).then_some(Coercion::After(meta));
        }
        let Kind::Pi(_, _, result) = found.kind() else { return None };
        let expected = self.shape(context, expected);
        let Kind::Pi(_, _, wanted) = expected.kind() else { return None };
        let [result, wanted] =
            [result, wanted].map(|it| self.evaluator.instantiate(it, Value::unknown()));
        self.evaluator.step().then(|| self.coercion(context, &result, &wanted))?
    }

    /// ```text
    /// Γ ⊢ e ⇒ Command A    IO A ≤ B    Γ ⊢ e ⇒ F    Γ, f : F ⊢ \ x -> f x ⇐ B ↝ t
    /// -----------------------------    -------------------------------------------
    ///     Γ ⊢ e ⇐ B ↝ perform e               Γ ⊢ e ⇐ B ↝ let f = e in t
    /// ```
    pub(in crate::module) fn subsume(
        &mut self,
        context: &Context,
        given: Typed,
        expected: &Value,
    ) -> Result<Rc<Term>> {
        let span = given.span;
        match self.coercion(context, &given.ty, expected) {
            None => {
                self.require(context, span, Relation::Subtype, &given.ty, expected)?;
                return Ok(given.term);
            }
            Some(Coercion::After(meta)) => {
                return Ok(self.postpone(context, span, Task::Coercion(given), expected, &[meta]));
            }
            Some(Coercion::Now) => {}
        }
        let shape = self.shape(context, expected);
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

    /// A `do` that starts with a command is one where a command is due, and as a statement, so that a
    /// recursive call may follow it. Elsewhere it is an `IO`, which has a size, and may itself recur.
    pub(super) fn prefer_io_or_command(
        &mut self,
        context: &Context,
        overload: &mut Overload,
        expected: &Value,
    ) {
        let standard = self.evaluator.globals.standard;
        let [as_io, as_command] = [Known::AndThen, Known::StartWith].map(|it| standard.get(it));
        if overload.meanings.len() == 1
            || !overload.meanings.iter().any(|it| Some(*it) == as_command)
        {
            return;
        }
        let shape = self.shape(context, expected);
        let is_statement = shape.as_meta().is_some_and(|it| self.waiting.is_statement(it.0));
        let is_command = self.is_standard(&shape, Known::Command)
            || is_statement
                && !overload.operands.last().is_some_and(|it| self.may_recur(context, &it.value));
        // While the choice waits, a statement may turn out to be an `IO` after all.
        overload.meanings.retain(|it| ![as_io, as_command].contains(&Some(*it)));
        overload.meanings.extend(if is_command { as_command } else { as_io });
    }

    /// Whether it names a function that is being defined, or a variable that may hold an `IO`.
    fn may_recur(&mut self, context: &Context, operand: &Operand) -> bool {
        let Operand::Written(expr) = operand else { return false };
        let io = self.evaluator.globals.standard.data(Known::Io);
        expr.names_any(&mut |path| match context.local(path) {
            Some(LocalMeaning::Variable { ty, .. }) => {
                let mut is_found = false;
                self.evaluator.quote(context.depth, &ty).for_each(&mut |part| {
                    is_found |= matches!(part, Term::Data(id, _) if Some(*id) == io)
                });
                is_found
            }
            _ => {
                self.block.iter().any(|it| self.evaluator.globals.functions[*it].name == path.text)
            }
        })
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
