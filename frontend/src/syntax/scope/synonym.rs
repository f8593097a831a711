//! Pattern synonyms, which are macros.
//!
//! After `pattern one x = cons x nil`, the pattern `(one y)` is `(cons y nil)` and the expression
//! `one` is `\ x -> cons x nil`. An argument is moved into the one place where its parameter is
//! bound, and copied only for dot patterns that mention it. Every node made is paid for from one
//! budget, since synonyms of synonyms can double in size at each line.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Resolver;
use super::environment::Meaning;
use super::visit::{Visitor, walk_expression, walk_pattern};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Argument, Expr, ExprKind, Name, NameId, Pattern, PatternKind};
use crate::syntax::{NameIds, apply};

/// The nodes that expansion may make in one program, beyond one for each byte of source.
pub(super) const EXPANSION_LIMIT: usize = 1_000_000;

pub(super) struct Synonym {
    name: Name,
    parameters: Vec<Name>,
    /// From a variable of `body` to its place among the parameters.
    positions: FxHashMap<NameId, usize>,
    body: Pattern,
    /// The depth of `body`.
    pub depth: usize,
}

impl Resolver<'_> {
    pub(super) fn synonym(&mut self, name: &Name, parameters: &[Name], body: &mut Pattern) {
        let positions = self.scoped(|this| {
            this.left_hand_side(std::slice::from_mut(body), false);
            if this.is_broken { FxHashMap::default() } else { this.match_parameters(parameters) }
        });
        let synonym = Synonym {
            name: name.clone(),
            parameters: parameters.to_vec(),
            positions,
            body: body.clone(),
            depth: self.deepest,
        };
        self.define(name, Meaning::Synonym(Rc::new(synonym)));
    }

    /// The parameters must be exactly the variables in scope, which the body has bound.
    fn match_parameters(&mut self, parameters: &[Name]) -> FxHashMap<NameId, usize> {
        let mut positions = FxHashMap::default();
        for (position, Name { text, span, .. }) in parameters.iter().enumerate() {
            let message = match self.locals.get(text) {
                Some(variable) if positions.insert(variable.id, position).is_none() => continue,
                Some(_) => format!("the parameter `{text}` is listed twice"),
                None => format!("the parameter `{text}` is not a variable of the pattern"),
            };
            self.report(Diagnostic::error(*span, message));
        }
        for (id, Name { text, span, .. }) in self.locals.by_id() {
            if !positions.contains_key(&id) {
                let message = format!("`{text}` is neither a constructor nor a parameter");
                self.report(Diagnostic::error(span, message));
            }
        }
        positions
    }

    /// Replaces a use of `synonym`, whose arguments are resolved.
    #[inline(never)]
    pub(super) fn expand_pattern(&mut self, pattern: &mut Pattern, synonym: &Synonym) {
        let PatternKind::Name { is_dotted, arguments, .. } = &mut pattern.kind else { return };
        let (given, wanted) = (arguments.len(), synonym.parameters.len());
        if given != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            let text = &synonym.name.text;
            let message = format!("`{text}` takes {wanted} argument{plural}, but has {given} here");
            let error = Diagnostic::error(pattern.span, message);
            return self.report(error.also(synonym.name.span, "declared here"));
        }
        let value_of = |position: usize| {
            let variable =
                &mut |name: Name| Expr { kind: ExprKind::Local(name.id), span: name.span };
            to_expression(arguments[position].clone(), variable)
        };
        let Some(mut body) = self.copy_body(synonym, pattern.span, &value_of) else { return };
        let mut arguments: Vec<_> = arguments.drain(..).map(Some).collect();
        let argument_for = &mut |name: &Name| arguments[*synonym.positions.get(&name.id)?].take();
        match fill(&mut body, *is_dotted, argument_for) {
            Ok(()) => *pattern = body,
            Err(span) => self.report(
                Diagnostic::error(span, "this argument must be a variable")
                    .also(synonym.name.span, "the synonym gives it a bound"),
            ),
        }
    }

    /// Replaces a use of `synonym`, whose arguments are resolved.
    #[inline(never)]
    pub(super) fn expand_expression(&mut self, expr: &mut Expr, synonym: &Synonym) {
        let span = expr.span;
        let mut surplus = match &mut expr.kind {
            ExprKind::Apply(_, arguments) => std::mem::take(arguments).into_iter().peekable(),
            _ => Vec::new().into_iter().peekable(),
        };
        let mut missing = Vec::new();
        let mut arguments = Vec::new();
        for parameter in &synonym.parameters {
            match surplus.next_if(|argument| matches!(argument, Argument::Value(_))) {
                Some(Argument::Value(value)) => arguments.push(Some(value)),
                _ => {
                    let id = self.ids.fresh();
                    missing.push(Name { text: parameter.text.clone(), span, id });
                    arguments.push(Some(Expr { kind: ExprKind::Local(id), span }));
                }
            }
        }
        let value_of = |position: usize| arguments[position].clone();
        let Some(body) = self.copy_body(synonym, span, &value_of) else { return };
        let argument_for = &mut |name: Name| {
            let position = synonym.positions.get(&name.id);
            let argument = position.and_then(|&position| arguments[position].take());
            argument.unwrap_or(Expr { kind: ExprKind::Hole, span })
        };
        let Some(body) = to_expression(body, argument_for) else {
            let message = format!("`{}` is absurd, so it has no value", synonym.name.text);
            return self.report(Diagnostic::error(span, message));
        };
        let lambda = |body, name| Expr { kind: ExprKind::Lambda(name, Box::new(body)), span };
        *expr = apply(missing.into_iter().rfold(body, lambda), surplus.collect(), span);
    }

    /// Copies the body to `span`, with `value_of` each parameter in its dot patterns and bounds.
    fn copy_body(
        &mut self,
        synonym: &Synonym,
        span: Span,
        value_of: &dyn Fn(usize) -> Option<Expr>,
    ) -> Option<Pattern> {
        // Once the budget is gone, that has been reported.
        self.is_broken |= self.expansion_budget == 0;
        if self.is_broken {
            return None;
        }
        let mut body = synonym.body.clone();
        let mut copier = Copier {
            positions: &synonym.positions,
            value_of,
            span,
            renamed: FxHashMap::default(),
            ids: &self.ids,
            budget: Budget(self.expansion_budget),
        };
        walk_pattern(&mut body, &mut copier);
        self.expansion_budget = copier.budget.0;
        if self.expansion_budget == 0 {
            let message = "pattern synonyms expand past the limit of 1,000,000 nodes";
            self.report(Diagnostic::error(span, message).help("use a `let` for a large value"));
            return None;
        }
        Some(body)
    }
}

/// Pays one for each node that it visits.
struct Budget(usize);

impl Budget {
    fn pay(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 > 0
    }
}

impl Visitor for Budget {
    fn expression(&mut self, _: &mut Expr) -> bool {
        self.pay()
    }

    fn pattern(&mut self, _: &mut Pattern) -> bool {
        self.pay()
    }

    fn binder(&mut self, _: &mut Name) {}
}

/// Makes a clone of a synonym's body into a copy with binders of its own.
struct Copier<'a> {
    positions: &'a FxHashMap<NameId, usize>,
    value_of: &'a dyn Fn(usize) -> Option<Expr>,
    span: Span,
    renamed: FxHashMap<NameId, NameId>,
    ids: &'a NameIds,
    budget: Budget,
}

impl Copier<'_> {
    fn rename(&mut self, id: &mut NameId) {
        *id = *self.renamed.entry(*id).or_insert_with(|| self.ids.fresh());
    }
}

impl Visitor for Copier<'_> {
    fn expression(&mut self, expr: &mut Expr) -> bool {
        expr.span = self.span;
        if !self.budget.pay() {
            return false;
        }
        let ExprKind::Local(id) = &mut expr.kind else { return true };
        match self.positions.get(id) {
            Some(&position) => {
                expr.kind = (self.value_of)(position).map_or(ExprKind::Hole, |value| value.kind);
                walk_expression(expr, &mut self.budget);
            }
            None => self.rename(id),
        }
        false
    }

    fn pattern(&mut self, pattern: &mut Pattern) -> bool {
        pattern.span = self.span;
        self.budget.pay()
    }

    fn binder(&mut self, name: &mut Name) {
        name.span = self.span;
        if !self.positions.contains_key(&name.id) {
            self.rename(&mut name.id);
        }
    }
}

/// Puts the arguments in place of the parameters, or finds one that cannot take a bound.
fn fill(
    pattern: &mut Pattern,
    dots_all: bool,
    argument_for: &mut impl FnMut(&Name) -> Option<Pattern>,
) -> Result<(), Span> {
    match &mut pattern.kind {
        PatternKind::Variable(name) => {
            if let Some(argument) = argument_for(name) {
                *pattern = argument;
            }
        }
        PatternKind::Below { name, .. } => match argument_for(name) {
            Some(Pattern { kind: PatternKind::Variable(variable), .. }) => *name = variable,
            Some(other) => return Err(other.span),
            None => {}
        },
        PatternKind::Constructor { is_dotted, arguments, .. } => {
            *is_dotted |= dots_all;
            arguments.iter_mut().try_for_each(|inner| fill(inner, dots_all, argument_for))?;
        }
        PatternKind::Pair(first, second) => {
            fill(first, dots_all, argument_for)?;
            fill(second, dots_all, argument_for)?;
        }
        PatternKind::Successor(inner) => fill(inner, dots_all, argument_for)?,
        _ => {}
    }
    Ok(())
}

/// The value that a resolved pattern matches, unless it is absurd.
fn to_expression(pattern: Pattern, variable: &mut impl FnMut(Name) -> Expr) -> Option<Expr> {
    let span = pattern.span;
    let kind = match pattern.kind {
        PatternKind::Variable(name) | PatternKind::Below { name, .. } => {
            return Some(variable(name));
        }
        PatternKind::Constructor { text, arguments, .. } => {
            let head = Expr { kind: ExprKind::Constructor { data: None, text }, span };
            let argument = |inner| to_expression(inner, variable).map(Argument::Value);
            let arguments = arguments.into_iter().map(argument).collect::<Option<_>>()?;
            return Some(apply(head, arguments, span));
        }
        PatternKind::Dot(expr) => expr.kind,
        PatternKind::Numeral(number) => ExprKind::Numeral(number),
        PatternKind::Pair(first, second) => ExprKind::Pair(
            Box::new(to_expression(*first, variable)?),
            Box::new(to_expression(*second, variable)?),
        ),
        PatternKind::Successor(inner) => {
            ExprKind::Successor(Box::new(to_expression(*inner, variable)?))
        }
        PatternKind::Absurd | PatternKind::Name { .. } | PatternKind::Projection(_) => return None,
    };
    Some(Expr { kind, span })
}
