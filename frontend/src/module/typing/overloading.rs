//! Constructors and operators with several meanings.
//!
//! The choice waits until the expected type and the operands' types leave one meaning. Each operand
//! is elaborated once and nothing is undone, so a long chain costs no more than its length.

use std::rc::Rc;

use super::Context;
use super::application::Operand;
use crate::module::evaluation::{Environment, Head, Kind, MetaId, Value};
use crate::module::scope::Meaning;
use crate::module::sizes::Size;
use crate::module::surface::Argument;
use crate::module::term::Term;
use crate::module::unification::Task;
use crate::module::{Elaborator, Result};
use crate::source::Span;

pub struct Overload {
    pub name: Rc<str>,
    pub name_span: Span,
    /// Of the whole application.
    pub span: Span,
    /// Those that have not been ruled out.
    pub meanings: Vec<Meaning>,
    pub(super) operands: Vec<Argument<Operand>>,
}

impl Overload {
    pub fn operand_types(&self) -> impl Iterator<Item = &Value> {
        self.operands.iter().filter_map(|it| match &it.value {
            Operand::Elaborated(_, ty, _) => Some(ty),
            Operand::Written(_) => None,
        })
    }
}

impl Elaborator {
    pub(in crate::module) fn choose_meaning(
        &mut self,
        context: &Context,
        mut overload: Overload,
        expected: &Value,
    ) -> Result<Rc<Term>> {
        let mut blockers = self.rule_out(context, &mut overload, expected)?;
        if overload.meanings.len() > 1 && self.elaborate_operands(context, &mut overload)? {
            blockers = self.rule_out(context, &mut overload, expected)?;
        }
        // Where no type can tell them apart, a module's own meaning wins.
        let is_own = |it: &Meaning| self.scope.is_own(&overload.name, *it);
        if overload.meanings.len() > 1
            && blockers.is_empty()
            && overload.meanings.iter().any(is_own)
        {
            overload.meanings.retain(is_own);
        }
        let span = overload.span;
        let [meaning] = overload.meanings[..] else {
            return Ok(self.postpone(context, span, Task::Overload(overload), expected, &blockers));
        };
        self.note_choice(overload.name_span, meaning);
        let callee = self.callee(context, span, meaning, Some(expected));
        Ok(self.apply(context, span, callee, &overload.operands, Some(expected))?.0)
    }

    /// Checks the visible operands against unknown types, and says whether any was left to check.
    fn elaborate_operands(&mut self, context: &Context, overload: &mut Overload) -> Result<bool> {
        let mut has_elaborated = false;
        for Argument { is_hidden, value: operand } in &mut overload.operands {
            if let Operand::Written(expr) = operand
                && !*is_hidden
                && !context.is_size(expr)
            {
                let (_, ty) = self.unknown_type(context, expr.span);
                *operand = Operand::Elaborated(self.check(context, expr, &ty)?, ty, expr.span);
                has_elaborated = true;
            }
        }
        Ok(has_elaborated)
    }

    /// Drops the meanings that cannot fit, and gives the metavariables that may rule out more.
    fn rule_out(
        &mut self,
        context: &Context,
        overload: &mut Overload,
        expected: &Value,
    ) -> Result<Vec<MetaId>> {
        let mut blockers = Vec::new();
        if overload.meanings.len() > 1 {
            let fits = |it: &Meaning| {
                self.may_fit(context, *it, &overload.operands, expected, &mut blockers)
            };
            let fitting: Vec<Meaning> = overload.meanings.iter().copied().filter(fits).collect();
            if fitting.is_empty() {
                return Err(self.explain_no_meaning(context, overload, expected).into());
            }
            overload.meanings = fitting;
        }
        Ok(blockers)
    }

    /// The type of a global, with anything for its parameters and sizes.
    pub(in crate::module) fn outline(&mut self, meaning: Meaning) -> Value {
        let globals = &self.evaluator.globals;
        let ty = match meaning {
            Meaning::Function(id) => globals.functions[id].ty.clone(),
            Meaning::Data(id) => globals.data_types[id].ty.clone(),
            Meaning::Constructor(id) => {
                let parameters = vec![Value::unknown(); globals.owner(id).positive.len()];
                return self.constructor_type(id, &parameters, Size::Infinity);
            }
            Meaning::Broken => return Value::unknown(),
        };
        self.evaluator.eval(&Environment::of_global(Rc::default()), &ty)
    }

    fn may_fit(
        &mut self,
        context: &Context,
        meaning: Meaning,
        operands: &[Argument<Operand>],
        expected: &Value,
        blockers: &mut Vec<MetaId>,
    ) -> bool {
        let mut ty = self.outline(meaning);
        let mut operands =
            operands.iter().filter(|it| !it.is_hidden).map(|it| &it.value).peekable();
        loop {
            ty = match (self.shape(context, &ty).kind(), operands.peek()) {
                (Kind::ForallSize(binder, _, rest), _) => {
                    operands.next_if(|_| !binder.passing.is_hidden);
                    rest.clone()
                }
                (Kind::Pi(binder, domain, rest), next)
                    if binder.passing.is_hidden || next.is_some() =>
                {
                    if let Some(Operand::Elaborated(_, given, _)) =
                        operands.next_if(|_| !binder.passing.is_hidden)
                        && !self.may_unify(context, given, domain, blockers)
                    {
                        return false;
                    }
                    self.evaluator.instantiate(rest, Value::unknown())
                }
                (_, None) => return self.may_unify(context, expected, &ty, blockers),
                (kind, Some(_)) => {
                    return !matches!(kind, Kind::Set(_) | Kind::Applied(Head::Data(..), _));
                }
            };
        }
    }

    /// False only if the two types differ in a type former. It solves nothing.
    fn may_unify(
        &mut self,
        context: &Context,
        given: &Value,
        outline: &Value,
        blockers: &mut Vec<MetaId>,
    ) -> bool {
        let outline = self.shape(context, outline);
        if !matches!(outline.kind(), Kind::Set(_) | Kind::Pi(..) | Kind::Applied(Head::Data(..), _))
            || !self.evaluator.step()
        {
            return true;
        }
        let (given, more) = self.evaluator.whnf_or_blocked(&context.definitions, given);
        match (given.kind(), outline.kind()) {
            _ if !more.is_empty() => {
                blockers.extend(more);
                true
            }
            (Kind::Pi(_, one, left), Kind::Pi(_, other, right)) => {
                let [left, right] =
                    [left, right].map(|it| self.evaluator.instantiate(it, Value::unknown()));
                self.may_unify(context, one, other, blockers)
                    && self.may_unify(context, &left, &right, blockers)
            }
            (
                Kind::Applied(Head::Data(one, _), left),
                Kind::Applied(Head::Data(other, _), right),
            ) => {
                let count = self.evaluator.globals.data_types[*one].positive.len();
                one == other
                    && left
                        .iter()
                        .zip(right)
                        .take(count)
                        .all(|(a, b)| self.may_unify(context, &a.1, &b.1, blockers))
            }
            (Kind::Set(_), Kind::Set(_)) | (Kind::Applied(Head::Unknown, _), _) => true,
            _ => false,
        }
    }
}
