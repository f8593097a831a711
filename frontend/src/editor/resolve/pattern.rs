//! Clauses and patterns, which bind some names and use others.

use super::{Arm, Match, Variable, Walk, name_of, plain};
use crate::source::Span;
use crate::syntax::cst::*;

/// What patterns use, which may be bound further right.
enum Use<'a> {
    Expr(&'a Expr),
    Name(&'a Path),
}

const SIZE: Variable = Variable { annotation: None, is_size: true, is_erased: true, clause: None };

impl Walk<'_> {
    pub(super) fn clauses(&mut self, whole: Span, name: Option<Span>, clauses: &[Clause]) {
        let arm = |it: &Clause| Arm {
            span: it.span,
            patterns_end: it.patterns.last().map_or(it.span.end, |it| it.span.end),
            body: it.body.as_ref().map(|it| it.span),
        };
        let number = self.found.matches.len();
        self.found.matches.push(Match { whole, name, clauses: clauses.iter().map(arm).collect() });
        for (position, clause) in clauses.iter().enumerate() {
            self.scoped(|this| {
                this.patterns(&clause.patterns, Some((number, position)));
                clause.body.iter().for_each(|it| this.expression(it));
            });
        }
    }

    pub(super) fn patterns(&mut self, patterns: &[Pattern], clause: Option<(usize, usize)>) {
        let (variable, mut uses) = (Variable { clause, ..Variable::default() }, Vec::new());
        patterns.iter().for_each(|it| self.pattern(it, Some(variable), &mut uses));
        self.uses(uses);
    }

    /// The right side of a pattern synonym, or the bound in `(i > j)`.
    pub(super) fn pattern_as_use(&mut self, pattern: &Pattern) {
        let mut uses = Vec::new();
        self.pattern(pattern, None, &mut uses);
        self.uses(uses);
    }

    fn uses(&mut self, uses: Vec<Use>) {
        for it in uses {
            match it {
                Use::Expr(expr) => self.expression(expr),
                Use::Name(path) => self.name(path),
            }
        }
    }

    /// Binds each of its variables as `variable`. Without that, they are uses.
    fn pattern<'p>(
        &mut self,
        pattern: &'p Pattern,
        variable: Option<Variable>,
        uses: &mut Vec<Use<'p>>,
    ) {
        let parts = match &pattern.kind {
            PatternKind::Name { is_dotted, name, arguments } => {
                match variable {
                    _ if !arguments.is_empty() || !is_dotted && !self.would_bind(name) => {
                        self.global(name)
                    }
                    Some(variable) if !is_dotted => self.bind(&name_of(name), variable),
                    _ => uses.push(Use::Name(name)),
                }
                &arguments[..]
            }
            PatternKind::Wildcard => {
                self.found.variables.extend(variable.map(|it| (pattern.span, it)));
                &[]
            }
            PatternKind::Typed(group) => return self.group(group, &[]),
            PatternKind::Dot(expr) => return uses.push(Use::Expr(expr)),
            PatternKind::Below { name, bound } => {
                self.bind(name, SIZE);
                return uses.push(Use::Expr(bound));
            }
            PatternKind::Successor(inner) => {
                return self.pattern(inner, variable.map(|_| SIZE), uses);
            }
            PatternKind::As(name, inner) => {
                self.bind(name, Variable::default());
                std::slice::from_ref(&**inner)
            }
            PatternKind::Parenthesized(inner)
            | PatternKind::Piped(inner)
            | PatternKind::Hidden(inner) => std::slice::from_ref(&**inner),
            PatternKind::Tuple(parts) | PatternKind::List(parts) => parts,
            PatternKind::Chain(Chain { operands, operators }) => {
                if let [operator] = &operators[..]
                    && let Some(bound) = [">", "<"].iter().position(|it| *it == &*operator.text)
                    && !self.is_matchable(&operator.text, operator.span)
                {
                    self.pattern(&operands[bound], None, uses);
                    return self.pattern(&operands[1 - bound], Some(SIZE), uses);
                }
                operators.iter().for_each(|it| self.global(&plain(it)));
                operands
            }
            PatternKind::Numeral(_)
            | PatternKind::Negative(_)
            | PatternKind::Character(_)
            | PatternKind::String(_)
            | PatternKind::Absurd => &[],
        };
        parts.iter().for_each(|it| self.pattern(it, variable, uses));
    }
}
