//! Left-hand sides, in two steps: first all variables are bound, so that the dot patterns and
//! bounds, which are lowered in the second, see them all.

use std::rc::Rc;

use super::environment::{Chain, Global, Meaning};
use super::phrase::Phrase;
use super::{Resolver, ScopeError};
use crate::source::Span;
use crate::syntax::ast::{Clause, Name, Pattern, PatternKind};
use crate::syntax::cst::{self, Path, PatternKind as Written};

/// What is inside a pattern's parentheses and pipes, and its span with those parentheses.
fn unwrap(mut pattern: &cst::Pattern) -> (&cst::Pattern, Span) {
    if let Written::Piped(inner) = &pattern.kind {
        pattern = inner;
    }
    let span = pattern.span;
    while let Written::Parenthesized(inner) = &pattern.kind {
        pattern = inner;
    }
    (pattern, span)
}

impl Resolver<'_> {
    pub(super) fn clause(&mut self, clause: &cst::Clause, allows_copatterns: bool) -> Clause {
        self.scoped(|this| {
            let patterns = this.left_hand_side(&clause.patterns, allows_copatterns);
            this.check_body(&patterns, clause);
            let body = clause.body.as_ref().map(|body| this.expression(0, body));
            Clause { patterns, body, span: clause.span }
        })
    }

    pub(super) fn left_hand_side(
        &mut self,
        patterns: &[cst::Pattern],
        allows_copatterns: bool,
    ) -> Vec<Pattern> {
        let chain = self.locals.new_chain();
        patterns.iter().for_each(|pattern| self.bind_variables(pattern, chain));
        let lower = |pattern| match self.copattern(pattern) {
            Some(field) if allows_copatterns => field,
            _ => self.pattern(0, pattern),
        };
        patterns.iter().map(lower).collect()
    }

    fn copattern(&self, pattern: &cst::Pattern) -> Option<Pattern> {
        let (pattern, span) = unwrap(pattern);
        let text = match &pattern.kind {
            Written::Name { is_dotted: true, name, arguments } if arguments.is_empty() => {
                Some(&name.text).filter(|_| self.matchable(name).is_none())?
            }
            Written::Dot(expr) => Phrase::from(&**expr).plain_name()?,
            _ => return None,
        };
        let is_field = self.globals.is_field(text) && self.locals.get(text).is_none();
        is_field.then(|| Pattern { kind: PatternKind::Projection(text.clone()), span })
    }

    #[inline(never)]
    fn check_body(&mut self, patterns: &[Pattern], clause: &cst::Clause) {
        match (patterns.iter().find_map(find_absurd), &clause.body) {
            (Some(absurd), Some(body)) => {
                self.report(ScopeError::AbsurdWithBody { absurd }.at(Phrase::from(body).span()));
            }
            (None, None) if !self.is_broken => self.report(ScopeError::NoBody.at(clause.span)),
            _ => {}
        }
    }

    /// The global that a name in a pattern refers to. Of a library, only what can be matched counts.
    pub(super) fn global_in_pattern(&self, text: &str, span: Span) -> Option<&Global> {
        self.globals.get(text).filter(|global| {
            matches!(global.meaning, Meaning::Constructor | Meaning::Synonym(_))
                || !self.may_redefine(global.span, span)
        })
    }

    /// The meaning of a name that is a constructor or a synonym, or may have been meant as one.
    fn matchable(&self, name: &Path) -> Option<&Meaning> {
        let meaning = &self.global_in_pattern(&name.text, name.span)?.meaning;
        matches!(meaning, Meaning::Constructor | Meaning::Synonym(_) | Meaning::Broken)
            .then_some(meaning)
    }

    fn bind_variables(&mut self, pattern: &cst::Pattern, chain: Chain) {
        match &unwrap(pattern).0.kind {
            Written::Name { is_dotted, name, arguments } => {
                arguments.iter().for_each(|argument| self.bind_variables(argument, chain));
                match self.matchable(name) {
                    Some(Meaning::Broken) => self.is_broken = true,
                    None if !arguments.is_empty() => {
                        self.unknown_constructor(&name.text, name.span)
                    }
                    None if !is_dotted => self.bind_variable(&name.text, name.span, chain),
                    _ => {}
                }
            }
            Written::Below { name, .. } => self.bind_variable(&name.text, name.span, chain),
            Written::Tuple(elements) => {
                elements.iter().for_each(|it| self.bind_variables(it, chain))
            }
            Written::Successor(inner) => self.bind_variables(inner, chain),
            _ => {}
        }
    }

    #[inline(never)]
    fn bind_variable(&mut self, name: &Rc<str>, span: Span, chain: Chain) {
        match self.global_in_pattern(name, span) {
            Some(Global { meaning: Meaning::Broken, .. }) => self.is_broken = true,
            Some(global) => self.report(ScopeError::GlobalAsVariable { name, global }.at(span)),
            None => {}
        }
        if let Some(earlier) = self.locals.bind(&self.name(name, span), chain) {
            self.report(ScopeError::BoundTwice { name, earlier }.at(span));
        }
    }

    /// The variable that the first step has bound. Only `_` has none.
    fn variable(&self, text: &str, span: Span) -> Name {
        self.locals.get(text).cloned().unwrap_or_else(|| self.anonymous(span))
    }

    pub(super) fn lambda_variable(&self, pattern: &cst::Pattern) -> Name {
        match &pattern.kind {
            Written::Name { name, .. } => self.name(&name.text, name.span),
            _ => self.anonymous(pattern.span),
        }
    }

    /// Lowers a pattern that lies `levels` deeper.
    fn pattern(&mut self, levels: usize, pattern: &cst::Pattern) -> Pattern {
        let (pattern, span) = unwrap(pattern);
        let lowered = self.nested(levels, span, |this| {
            let kind = match &pattern.kind {
                Written::Name { is_dotted, name, arguments } => {
                    return this.named_pattern(*is_dotted, name, arguments, span);
                }
                Written::Tuple(elements) => this.tuple_pattern(elements),
                Written::Wildcard => PatternKind::Variable(this.anonymous(pattern.span)),
                Written::Numeral(number) => PatternKind::Numeral(number.clone()),
                Written::Dot(expr) => PatternKind::Dot(this.expression(0, &**expr)),
                Written::Absurd => PatternKind::Absurd,
                Written::Successor(inner) => {
                    PatternKind::Successor(Box::new(this.pattern(1, inner)))
                }
                Written::Below { name, bound } => PatternKind::Below {
                    name: this.variable(&name.text, name.span),
                    bound: this.expression(0, &**bound),
                },
                _ => super::only_in_modules(),
            };
            Some(Pattern { kind, span })
        });
        let placeholder = || Pattern { kind: PatternKind::Variable(self.anonymous(span)), span };
        lowered.flatten().unwrap_or_else(placeholder)
    }

    #[inline(never)]
    fn tuple_pattern(&mut self, elements: &[cst::Pattern]) -> PatternKind {
        let last = elements.len() - 1;
        let lower = |(index, it)| self.pattern(last.min(index + 1), it);
        let lowered: Vec<_> = elements.iter().enumerate().map(lower).collect();
        let pair = |rest: Pattern, first: Pattern| Pattern {
            span: first.span.to(rest.span),
            kind: PatternKind::Pair(Box::new(first), Box::new(rest)),
        };
        lowered.into_iter().rev().reduce(pair).expect("a tuple has elements").kind
    }

    fn named_pattern(
        &mut self,
        is_dotted: bool,
        name: &Path,
        arguments: &[cst::Pattern],
        span: Span,
    ) -> Option<Pattern> {
        let meaning = self.matchable(name).cloned();
        let expansion = if let Some(Meaning::Synonym(it)) = &meaning { it.depth } else { 0 };
        let arguments: Vec<_> =
            arguments.iter().map(|it| self.pattern(expansion + 1, it)).collect();
        let kind = match meaning {
            Some(Meaning::Synonym(synonym)) => {
                let expand =
                    |it: &mut Self| it.expand_pattern(&synonym, is_dotted, arguments, span);
                return self.nested(expansion, span, expand)?;
            }
            None if arguments.is_empty() && is_dotted => {
                let expr = cst::Expr { kind: cst::ExprKind::Name(name.clone()), span: name.span };
                PatternKind::Dot(self.expression(0, &expr))
            }
            None if arguments.is_empty() => {
                PatternKind::Variable(self.variable(&name.text, name.span))
            }
            _ => PatternKind::Constructor { is_dotted, text: name.text.clone(), arguments },
        };
        Some(Pattern { kind, span })
    }
}

fn find_absurd(pattern: &Pattern) -> Option<Span> {
    match &pattern.kind {
        PatternKind::Absurd => Some(pattern.span),
        PatternKind::Constructor { arguments, .. } => arguments.iter().find_map(find_absurd),
        PatternKind::Pair(first, second) => find_absurd(first).or_else(|| find_absurd(second)),
        PatternKind::Successor(inner) => find_absurd(inner),
        _ => None,
    }
}
