//! Expressions, and the local definitions in them.

use super::{Variable, Walk, name_of, plain};
use crate::core::Polarity;
use crate::syntax::cst::*;

impl Walk<'_> {
    fn binding(&mut self, binding: &Binding) {
        match binding {
            Binding::Definition(definition @ Definition { name, mark, parameters, ty, .. }) => {
                self.definition(definition);
                if self.is_module && mark.is_none() && self.is_matchable(&name.text, name.span) {
                    return self.global(&plain(name));
                }
                let annotation = ty.as_ref().filter(|_| parameters.is_empty()).map(|it| it.span);
                let is_erased = mark.is_some_and(|it| it.polarity() == Polarity::Erased);
                self.bind(name, Variable { annotation, is_erased, ..Variable::default() });
            }
            Binding::Typed(group, value) => {
                [&group.domain, value].into_iter().for_each(|it| self.expression(it));
                self.bind_group(group, &[]);
            }
            Binding::Pattern { pattern, ty, value } => {
                let function = match &pattern.kind {
                    PatternKind::Name { name, arguments, .. } if self.would_bind(name) => {
                        Some((name, &arguments[..]))
                    }
                    _ => None,
                };
                self.scoped(|this| {
                    this.patterns(function.map_or(&[], |it| it.1), None);
                    ty.iter().chain([value]).for_each(|it| this.expression(it));
                });
                match function {
                    Some((name, _)) => self.bind(&name_of(name), Variable::default()),
                    None => self.patterns(std::slice::from_ref(pattern), None),
                }
            }
        }
    }

    pub(super) fn expressions(&mut self, all: &[Expr]) {
        all.iter().for_each(|it| self.expression(it));
    }

    pub(super) fn expression(&mut self, expr: &Expr) {
        if self.cursor.is_some_and(|it| expr.span.start <= it.end && it.start <= expr.span.end) {
            self.note_scope(expr);
        }
        self.scoped(|this| this.parts(expr));
    }

    /// Of the expressions beside the cursor, the first without parts decides what is in scope, and
    /// if there is none, the last.
    fn note_scope(&mut self, expr: &Expr) {
        // These end with an expression, and a long chain of them would take quadratic time.
        if matches!(expr.kind, ExprKind::Let(..) | ExprKind::Lambda(..)) {
            return;
        }
        self.found.in_scope = self.innermost.values().copied().collect();
        self.found.in_scope.sort_by_key(|it| std::cmp::Reverse(*it));
        self.cursor.take_if(|_| {
            matches!(expr.kind, ExprKind::Name(_) | ExprKind::Numeral(_) | ExprKind::Hole(_))
        });
    }

    fn parts(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name(path) => self.name(path),
            ExprKind::Operator(name) => self.chosen(&plain(name), expr.span),
            ExprKind::Parenthesized(only)
            | ExprKind::Negative(only)
            | ExprKind::CoSet(only)
            | ExprKind::Successor(only)
            | ExprKind::Set(Some(only))
            | ExprKind::Times(_, only)
            | ExprKind::Below { bound: only, .. } => self.expression(only),
            ExprKind::Tuple(parts) | ExprKind::List(parts) | ExprKind::Max(parts) => {
                self.expressions(parts)
            }
            ExprKind::Apply(head, arguments) => {
                self.expression(head);
                for argument in arguments {
                    match argument {
                        Argument::Value(it) | Argument::Hidden(it) => self.expression(it),
                        Argument::Projection(name) if self.is_module => self.name(&plain(name)),
                        Argument::Projection(name) => self.global(&plain(name)),
                    }
                }
            }
            ExprKind::Chain(chain) => {
                chain.operators.iter().for_each(|it| self.global(&plain(it)));
                self.expressions(&chain.operands);
            }
            ExprKind::Lambda(patterns, body) => {
                for pattern in patterns {
                    match &pattern.kind {
                        PatternKind::Name { name, .. } if !self.is_module => {
                            self.bind(&name_of(name), Variable::default())
                        }
                        _ => self.patterns(std::slice::from_ref(pattern), None),
                    }
                }
                self.expression(body);
            }
            ExprKind::AbsurdLambda(patterns) => {
                patterns.chunks(1).for_each(|it| self.patterns(it, None))
            }
            ExprKind::Section { operator, operand, .. } => {
                self.global(&plain(operator));
                self.expression(operand);
            }
            ExprKind::Let(binding, body) => {
                self.binding(binding);
                self.expression(body);
            }
            ExprKind::Case { scrutinee, ty, branches } => {
                [scrutinee].into_iter().chain(ty).for_each(|it| self.expression(it));
                self.clauses(expr.span, None, branches);
            }
            ExprKind::If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(|it| self.expression(it))
            }
            ExprKind::Do(statements, last) => {
                for statement in statements {
                    match &statement.kind {
                        StatementKind::Bind(pattern, action) => {
                            self.expression(action);
                            self.patterns(std::slice::from_ref(pattern), None);
                        }
                        StatementKind::Let(binding) => self.binding(binding),
                        StatementKind::Run(action) => self.expression(action),
                    }
                }
                self.expression(last);
            }
            ExprKind::Record(fields) => {
                for Field { name, parameters, value } in fields {
                    self.global(&plain(name));
                    self.scoped(|this| {
                        parameters.iter().for_each(|it| this.bind(it, Variable::default()));
                        this.expression(value);
                    });
                }
            }
            ExprKind::Pi(entries, result) => {
                entries.iter().for_each(|it| self.entry(it, &[]));
                self.expression(result);
            }
            ExprKind::Sigma(entry, second) => {
                self.entry(entry, &[]);
                self.expression(second);
            }
            ExprKind::Singleton(value, ty) | ExprKind::Annotated(value, ty) => {
                [value, ty].into_iter().for_each(|it| self.expression(it))
            }
            ExprKind::Bounded { left, right, body, .. } => {
                left.sizes
                    .iter()
                    .chain(&right.sizes)
                    .chain([&**body])
                    .for_each(|it| self.expression(it));
            }
            ExprKind::Numeral(_)
            | ExprKind::Character(_)
            | ExprKind::String(_)
            | ExprKind::Wildcard
            | ExprKind::Hole(_)
            | ExprKind::Set(None)
            | ExprKind::Size
            | ExprKind::Infinity => {}
        }
    }
}
