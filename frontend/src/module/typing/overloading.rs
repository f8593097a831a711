//! Constructors and operators with several meanings.
//!
//! The choice waits until the expected type and the operands' types leave one meaning. Each operand
//! is elaborated once and nothing is undone, so a long chain costs no more than its length.

use std::rc::Rc;

use super::application::Operand;
use super::{Context, Typed};
use crate::module::evaluation::{Environment, Head, Kind, MetaId, Value};
use crate::module::scope::Meaning;
use crate::module::sizes::Size;
use crate::module::surface::Argument;
use crate::module::term::Term;
use crate::module::unification::{Relation, Task};
use crate::module::{Elaborator, Result};
use crate::source::Span;

#[derive(Clone)]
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
            Operand::Elaborated(given) => Some(&given.ty),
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
        self.prefer_io_or_command(context, &mut overload, expected);
        let mut blockers = self.rule_out(context, &mut overload, expected)?;
        if overload.meanings.len() > 1 && self.elaborate_operands(context, &mut overload)? {
            blockers = self.rule_out(context, &mut overload, expected)?;
        }
        if overload.meanings.len() > 1 {
            self.hide_behind_own(context, &mut overload, blockers.is_empty());
        }
        let span = overload.span;
        let [meaning] = overload.meanings[..] else {
            if let Some(result) = self.shared_result(context, &overload) {
                self.require(context, span, Relation::Subtype, &result, expected)?;
                if blockers.iter().any(|it| self.evaluator.metas[*it].solution.is_some()) {
                    return self.choose_meaning(context, overload, expected);
                }
            }
            return Ok(self.postpone(context, span, Task::Overload(overload), expected, &blockers));
        };
        self.note_choice(overload.name_span, meaning);
        let callee = self.callee(context, span, meaning, Some(expected));
        Ok(self.apply(context, span, callee, &overload.operands, Some(expected))?.0)
    }

    /// The plain data type that every meaning gives, as each `<` gives a `Bool`.
    fn shared_result(&mut self, context: &Context, overload: &Overload) -> Option<Value> {
        let mut results = overload.meanings.iter().map(|meaning| {
            let mut ty = self.visible_outline(context, *meaning);
            for _ in overload.operands.iter().filter(|it| !it.is_hidden) {
                let shape = self.shape(context, &ty);
                let Kind::Pi(_, _, rest) = shape.kind() else { return None };
                ty = self.evaluator.instantiate(rest, Value::unknown());
            }
            let result = self.shape(context, &ty);
            result.as_data().filter(|it| it.1.is_none() && it.2.is_empty()).map(|it| it.0)
        });
        let first = results.next()??;
        results.all(|it| it == Some(first)).then(|| Value::head(Head::Data(first, None)))
    }

    /// Where no type can tell them apart, a module's own meaning wins over an imported one.
    fn hide_behind_own(&mut self, context: &Context, overload: &mut Overload, is_all_known: bool) {
        let own = self.own_meanings(overload);
        let outlines: Vec<Value> =
            own.iter().map(|it| self.visible_outline(context, *it)).collect();
        overload.meanings.retain(|meaning| {
            own.contains(meaning)
                || !outlines.iter().any(|own| {
                    let other = self.visible_outline(context, *meaning);
                    is_all_known || self.may_unify(context, own, &other, &mut Vec::new())
                })
        });
    }

    pub(in crate::module) fn own_meanings(&self, overload: &Overload) -> Vec<Meaning> {
        let is_own = |it: &Meaning| self.scope.is_own(&overload.name, *it);
        overload.meanings.iter().copied().filter(is_own).collect()
    }

    /// The outline, from its first visible argument on.
    fn visible_outline(&mut self, context: &Context, meaning: Meaning) -> Value {
        let mut ty = self.outline(meaning);
        loop {
            ty = match self.shape(context, &ty).kind() {
                Kind::ForallSize(_, _, rest) => rest.clone(),
                Kind::Pi(binder, _, rest) if binder.passing.is_hidden => {
                    self.evaluator.instantiate(rest, Value::unknown())
                }
                _ => return ty,
            };
        }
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
                if !has_elaborated && &*overload.name == ">>=" {
                    ty.as_meta().into_iter().for_each(|it| self.waiting.note_statement(it.0));
                }
                let term = self.check(context, expr, &ty)?;
                *operand = Operand::Elaborated(Typed { term, ty, span: expr.span });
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
            let count = |it: &Meaning| {
                self.coercions(context, *it, &overload.operands, expected, &mut blockers)
            };
            let counts: Vec<Option<usize>> = overload.meanings.iter().map(count).collect();
            let Some(&fewest) = counts.iter().flatten().min() else {
                return Err(self.explain_no_meaning(context, overload, expected).into());
            };
            let mut counts = counts.into_iter();
            overload.meanings.retain(|_| counts.next() == Some(Some(fewest)));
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

    /// If the meaning may fit, how many of the operands must then go from a command to an `IO`.
    fn coercions(
        &mut self,
        context: &Context,
        meaning: Meaning,
        operands: &[Argument<Operand>],
        expected: &Value,
        blockers: &mut Vec<MetaId>,
    ) -> Option<usize> {
        let (mut ty, mut count) = (self.outline(meaning), 0);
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
                    if let Some(Operand::Elaborated(given)) =
                        operands.next_if(|_| !binder.passing.is_hidden)
                        && !self.may_unify(context, &given.ty, domain, blockers)
                    {
                        count += self.coercion(context, &given.ty, domain).map(|_| 1)?;
                    }
                    self.evaluator.instantiate(rest, Value::unknown())
                }
                (_, None) => {
                    let may_fit = self.may_unify(context, expected, &ty, blockers)
                        || self.coercion(context, &ty, expected).is_some();
                    return may_fit.then_some(count);
                }
                (Kind::Set(_) | Kind::Applied(Head::Data(..), _), Some(_)) => return None,
                (_, Some(_)) => return Some(count),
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
