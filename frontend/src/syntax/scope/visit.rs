//! A walk that may rewrite every node of an expression or a pattern.

use std::rc::Rc;

use crate::syntax::ast::{Argument, Binder, Expr, ExprKind, Name, Pattern, PatternKind};

pub(super) trait Visitor {
    /// Returns whether to go on into the children.
    fn expression(&mut self, expr: &mut Expr) -> bool;
    /// Returns whether to go on into the children.
    fn pattern(&mut self, pattern: &mut Pattern) -> bool;
    fn binder(&mut self, name: &mut Name);
}

pub(super) fn walk_expression(expr: &mut Expr, visitor: &mut impl Visitor) {
    use ExprKind::*;
    if !visitor.expression(expr) {
        return;
    }
    match &mut expr.kind {
        Apply(head, arguments) => {
            walk_expression(head, visitor);
            for argument in arguments {
                if let Argument::Value(value) = argument {
                    walk_expression(value, visitor);
                }
            }
        }
        Lambda(name, body) => {
            visitor.binder(name);
            walk_expression(body, visitor);
        }
        Let(definition, body) => {
            visitor.binder(&mut definition.name);
            definition.parameters.iter_mut().for_each(|binder| walk_binder(binder, visitor));
            walk_all(definition.ty.iter_mut().chain([&mut definition.value, body]), visitor);
        }
        Case { scrutinee, ty, branches } => {
            walk_all(ty.as_deref_mut().into_iter().chain([&mut **scrutinee]), visitor);
            for branch in branches {
                branch.patterns.iter_mut().for_each(|pattern| walk_pattern(pattern, visitor));
                walk_all(&mut branch.body, visitor);
            }
        }
        Record(fields) => walk_all(fields.iter_mut().map(|(_, value)| value), visitor),
        Pi(binder, body) | Sigma(binder, body) => {
            walk_binder(binder, visitor);
            walk_expression(body, visitor);
        }
        Measured(sizes, body) => walk_all(sizes.iter_mut().chain([&mut **body]), visitor),
        Bounded { left, right, body, .. } => {
            walk_all(left.iter_mut().chain(right).chain([&mut **body]), visitor);
        }
        Pair(left, right) | Singleton(left, right) | Plus(left, right) => {
            walk_all([&mut **left, right], visitor);
        }
        Set(Some(size)) | CoSet(size) | Successor(size) | Times(_, size) => {
            walk_expression(size, visitor);
        }
        Below { bound, .. } => walk_expression(bound, visitor),
        Max(sizes) => walk_all(sizes, visitor),
        Local(_) | Global(_) | Constructor { .. } | Projection(_) => {}
        Set(None) | Size | Numeral(_) | Infinity | Hole(_) | Goal(_) | Faulty => {}
    }
}

fn walk_all<'e>(exprs: impl IntoIterator<Item = &'e mut Expr>, visitor: &mut impl Visitor) {
    exprs.into_iter().for_each(|expr| walk_expression(expr, visitor));
}

fn walk_binder(binder: &mut Binder, visitor: &mut impl Visitor) {
    visitor.binder(&mut binder.name);
    walk_expression(Rc::make_mut(&mut binder.domain), visitor);
}

pub(super) fn walk_pattern(pattern: &mut Pattern, visitor: &mut impl Visitor) {
    use PatternKind::*;
    if !visitor.pattern(pattern) {
        return;
    }
    match &mut pattern.kind {
        Constructor { arguments, .. } => {
            arguments.iter_mut().for_each(|argument| walk_pattern(argument, visitor));
        }
        Variable(name) => visitor.binder(name),
        Dot(expr) => walk_expression(expr, visitor),
        Pair(first, second) => {
            walk_pattern(first, visitor);
            walk_pattern(second, visitor);
        }
        Successor(inner) => walk_pattern(inner, visitor),
        Below { name, bound } => {
            visitor.binder(name);
            walk_expression(bound, visitor);
        }
        Projection(_) | Numeral(_) | Absurd => {}
    }
}
