//! Left-hand sides, in two steps: first all variables are bound, so that the dot patterns and
//! bounds, which come second, see them all.

use std::rc::Rc;

use super::Resolver;
use super::environment::{Chain, Global, Meaning};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Clause, Expr, ExprKind, Name, Pattern, PatternKind};

impl Resolver<'_> {
    pub(super) fn clause(&mut self, clause: &mut Clause, allows_copatterns: bool) {
        self.scoped(|this| {
            this.left_hand_side(&mut clause.patterns, allows_copatterns);
            this.check_body(clause);
            clause.body.iter_mut().for_each(|body| this.expression(body));
        });
    }

    pub(super) fn left_hand_side(&mut self, patterns: &mut [Pattern], allows_copatterns: bool) {
        let chain = self.locals.new_chain();
        patterns.iter_mut().for_each(|pattern| self.bind_variables(pattern, chain));
        for pattern in patterns {
            match self.copattern(pattern) {
                Some(field) if allows_copatterns => pattern.kind = PatternKind::Projection(field),
                _ => self.finish_pattern(pattern),
            }
        }
    }

    fn copattern(&self, pattern: &Pattern) -> Option<Rc<str>> {
        let PatternKind::Dot(expr) = &pattern.kind else { return None };
        let ExprKind::Name { qualifier: None, text } = &expr.kind else { return None };
        (self.globals.is_field(text) && self.locals.get(text).is_none()).then(|| text.clone())
    }

    #[inline(never)]
    fn check_body(&mut self, clause: &Clause) {
        match (clause.patterns.iter().find_map(find_absurd), &clause.body) {
            (Some(absurd), Some(body)) => self.report(
                Diagnostic::error(body.span, "a clause with an absurd pattern has no body")
                    .label("remove this")
                    .also(absurd, "this says that the case cannot occur"),
            ),
            (None, None) if !self.is_broken => self.report(
                Diagnostic::error(clause.span, "this clause has no body")
                    .note("only a clause with the absurd pattern `()` goes without one"),
            ),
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

    fn bind_variables(&mut self, pattern: &mut Pattern, chain: Chain) {
        match &mut pattern.kind {
            PatternKind::Name { is_dotted, name, arguments } => {
                arguments.iter_mut().for_each(|argument| self.bind_variables(argument, chain));
                if let Some(kind) = self.classify(*is_dotted, name, arguments, chain) {
                    pattern.kind = kind;
                }
            }
            PatternKind::Below { name, .. } => self.bind_variable(name, chain),
            PatternKind::Pair(first, second) => {
                self.bind_variables(first, chain);
                self.bind_variables(second, chain);
            }
            PatternKind::Successor(inner) => self.bind_variables(inner, chain),
            _ => {}
        }
    }

    /// What a name in a pattern is. A synonym is left for the second step.
    #[inline(never)]
    fn classify(
        &mut self,
        is_dotted: bool,
        name: &Name,
        arguments: &mut Vec<Pattern>,
        chain: Chain,
    ) -> Option<PatternKind> {
        let text = name.text.clone();
        match self.global_in_pattern(&text, name.span).map(|global| &global.meaning) {
            Some(Meaning::Constructor) => {
                let arguments = std::mem::take(arguments);
                return Some(PatternKind::Constructor { is_dotted, text, arguments });
            }
            Some(Meaning::Synonym(_)) => {}
            Some(Meaning::Broken) => self.is_broken = true,
            _ if !arguments.is_empty() => self.unknown_constructor(name),
            _ if is_dotted => {
                let kind = ExprKind::Name { qualifier: None, text };
                return Some(PatternKind::Dot(Expr { kind, span: name.span }));
            }
            _ => {
                self.bind_variable(name, chain);
                return Some(PatternKind::Variable(name.clone()));
            }
        }
        None
    }

    #[inline(never)]
    fn bind_variable(&mut self, name: &Name, chain: Chain) {
        let text = &name.text;
        match self.global_in_pattern(text, name.span) {
            Some(Global { meaning: Meaning::Broken, .. }) => self.is_broken = true,
            Some(global) => self.report(
                Diagnostic::error(name.span, format!("`{text}` cannot be a pattern variable"))
                    .also(global.span, format!("`{text}` is {}", global.meaning.describe()))
                    .help("choose another name: a pattern cannot shadow a global"),
            ),
            None => {}
        }
        if let Some(earlier) = self.locals.bind(name, chain) {
            let error = Diagnostic::error(name.span, format!("`{text}` is bound twice"))
                .label("bound again here")
                .also(earlier, "first bound here")
                .help(format!("if the types force both to be equal, write `.{text}` for one"));
            self.report(error);
        }
    }

    fn finish_pattern(&mut self, pattern: &mut Pattern) {
        match &mut pattern.kind {
            PatternKind::Name { name, arguments, .. } => {
                let global = self.globals.get(&name.text);
                let Some(Global { meaning: Meaning::Synonym(synonym), .. }) = global else {
                    return self.finish_subpatterns(arguments, 1);
                };
                let synonym = synonym.clone();
                self.finish_subpatterns(arguments, synonym.depth + 1);
                self.nested(synonym.depth, pattern.span, |this| {
                    this.expand_pattern(pattern, &synonym);
                });
            }
            PatternKind::Constructor { arguments, .. } => self.finish_subpatterns(arguments, 1),
            PatternKind::Dot(expr) | PatternKind::Below { bound: expr, .. } => {
                self.expression(expr);
            }
            PatternKind::Pair(first, second) => self.finish_subpatterns([&mut **first, second], 1),
            PatternKind::Successor(inner) => self.finish_subpatterns([&mut **inner], 1),
            _ => {}
        }
    }

    fn finish_subpatterns<'p>(
        &mut self,
        patterns: impl IntoIterator<Item = &'p mut Pattern>,
        levels: usize,
    ) {
        for pattern in patterns {
            self.nested(levels, pattern.span, |this| this.finish_pattern(pattern));
        }
    }
}

fn find_absurd(pattern: &Pattern) -> Option<Span> {
    match &pattern.kind {
        PatternKind::Absurd => Some(pattern.span),
        PatternKind::Name { arguments, .. } | PatternKind::Constructor { arguments, .. } => {
            arguments.iter().find_map(find_absurd)
        }
        PatternKind::Pair(first, second) => find_absurd(first).or_else(|| find_absurd(second)),
        PatternKind::Successor(inner) => find_absurd(inner),
        _ => None,
    }
}
