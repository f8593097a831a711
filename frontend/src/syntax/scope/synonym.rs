//! Pattern synonyms, which are macros.
//!
//! After `pattern one x = cons x nil`, the pattern `(one y)` is `(cons y nil)` and the expression
//! `one` is `\ x -> cons x nil`. An argument is moved into the one place where its parameter is
//! bound, and copied only for dot patterns that mention it. Every node made is paid for from one
//! budget, since synonyms of synonyms can double in size at each line.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::environment::Meaning;
use super::expression::{apply, placeholder};
use super::visit::{Visitor, walk_expression, walk_pattern};
use super::{NameIds, Resolver, ScopeError};
use crate::source::Span;
use crate::syntax::ast::{Argument, Expr, ExprKind, Name, NameId, Pattern, PatternKind};
use crate::syntax::cst;

/// The nodes that expansion may make in one program, beyond one for each byte of source.
pub(super) const EXPANSION_LIMIT: usize = 1_000_000;

pub(super) struct Synonym {
    name: Name,
    parameters: Vec<cst::Name>,
    /// From a variable of `body` to its place among the parameters.
    positions: FxHashMap<NameId, usize>,
    body: Pattern,
    /// The depth of `body`.
    pub depth: usize,
}

impl Resolver<'_> {
    pub(super) fn synonym(
        &mut self,
        name: &cst::Name,
        parameters: &[cst::Name],
        body: &cst::Pattern,
    ) {
        let (body, positions) = self.scoped(|this| {
            let body = this.left_hand_side(std::slice::from_ref(body), false).remove(0);
            (
                body,
                if this.is_broken {
                    FxHashMap::default()
                } else {
                    this.match_parameters(parameters)
                },
            )
        });
        let (name, parameters) = (self.fresh(name), parameters.to_vec());
        let synonym =
            Synonym { name: name.clone(), parameters, positions, body, depth: self.deepest };
        self.define(&name, Meaning::Synonym(Rc::new(synonym)));
    }

    /// The parameters must be exactly the variables in scope, which the body has bound.
    fn match_parameters(&mut self, parameters: &[cst::Name]) -> FxHashMap<NameId, usize> {
        let mut positions = FxHashMap::default();
        for (position, cst::Name { text: name, span }) in parameters.iter().enumerate() {
            let error = match self.locals.get(name) {
                Some(variable) if positions.insert(variable.id, position).is_none() => continue,
                Some(_) => ScopeError::ParameterTwice { name },
                None => ScopeError::UnusedParameter { name },
            };
            self.report(error.at(*span));
        }
        for (id, Name { text, span, .. }) in self.locals.by_id() {
            if !positions.contains_key(&id) {
                self.report(ScopeError::UnlistedVariable { name: &text }.at(span));
            }
        }
        positions
    }

    #[inline(never)]
    pub(super) fn expand_pattern(
        &mut self,
        synonym: &Synonym,
        is_dotted: bool,
        arguments: Vec<Pattern>,
        span: Span,
    ) -> Option<Pattern> {
        let (given, wanted) = (arguments.len(), synonym.parameters.len());
        if given != wanted {
            self.report(
                ScopeError::SynonymArity { synonym: &synonym.name, wanted, given }.at(span),
            );
            return None;
        }
        let value_of = |position: usize| {
            let variable =
                &mut |name: Name| Expr { kind: ExprKind::Local(name.id), span: name.span };
            to_expression(arguments[position].clone(), variable)
        };
        let mut body = self.copy_body(synonym, span, &value_of)?;
        let mut arguments: Vec<_> = arguments.into_iter().map(Some).collect();
        let argument_for = &mut |name: &Name| arguments[*synonym.positions.get(&name.id)?].take();
        if let Err(span) = fill(&mut body, is_dotted, argument_for) {
            self.report(ScopeError::BoundedArgument { synonym: synonym.name.span }.at(span));
        }
        Some(body)
    }

    #[inline(never)]
    pub(super) fn expand_expression(
        &mut self,
        synonym: &Synonym,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Option<Expr> {
        let mut surplus = arguments.into_iter().peekable();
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
        let body = self.copy_body(synonym, span, &value_of)?;
        let argument_for = &mut |name: Name| {
            let position = synonym.positions.get(&name.id);
            let argument = position.and_then(|&position| arguments[position].take());
            argument.unwrap_or(placeholder(span))
        };
        let Some(body) = to_expression(body, argument_for) else {
            self.report(ScopeError::AbsurdValue { name: &synonym.name.text }.at(span));
            return None;
        };
        let lambda = |body, name| Expr { kind: ExprKind::Lambda(name, Box::new(body)), span };
        Some(apply(missing.into_iter().rfold(body, lambda), surplus.collect(), span))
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
            self.report(ScopeError::TooLarge.at(span));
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
        let (ExprKind::Local(id) | ExprKind::Hole(id)) = &mut expr.kind else { return true };
        match self.positions.get(id) {
            Some(&position) => {
                expr.kind = (self.value_of)(position).map_or(ExprKind::Faulty, |value| value.kind);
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
        PatternKind::Absurd | PatternKind::Projection(_) => return None,
    };
    Some(Expr { kind, span })
}
