//! Expressions.

use super::layout::{Fit, HEADING_STEP, Indent, Layout, STEP, When};
use crate::source::Span;
use crate::syntax::cst::{
    Argument, Binding, Entry, Expr, ExprKind, Field, Statement, StatementKind,
};

impl Layout<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) {
        use ExprKind::*;
        let (start, end) = self.bounds(expr.span);
        match &expr.kind {
            Name(_) | Operator(_) | Numeral(_) | Character(_) | String(_) => {}
            Wildcard | Hole(_) | Set(None) | Size | Infinity => {}
            Parenthesized(inner) | Set(Some(inner)) | CoSet(inner) | Times(_, inner) => {
                self.expression(inner);
            }
            Below { bound: only, .. } | Section { operand: only, .. } => self.expression(only),
            Annotated(value, ty) => {
                self.expression(value);
                self.signature(Some(ty), start);
            }
            AbsurdLambda(patterns) => patterns.iter().for_each(|pattern| self.pattern(pattern)),
            Successor(size) | Negative(size) => {
                self.close_up(start + 1);
                self.expression(size);
            }
            Max(sizes) => {
                self.fill(start, sizes.iter().map(|it| it.span), Indent::From(start, STEP));
                sizes.iter().for_each(|size| self.expression(size));
            }
            Singleton(value, ty) => {
                self.close_up_inside(expr.span);
                self.expression(value);
                self.signature(Some(ty), start);
            }
            Tuple(elements) | List(elements) => self.elements(elements),
            Apply(function, arguments) => self.application(function, arguments),
            Chain(chain) => {
                self.operators(&chain.operands, &chain.operators);
                chain.operands.iter().for_each(|operand| self.expression(operand));
            }
            Pi(..) | Sigma(..) | Bounded { .. } => _ = self.arrows(expr, Indent::From(start, STEP)),
            Lambda(patterns, body) => {
                let later = patterns[1..].iter().map(|it| it.span);
                self.fill(start, later, Indent::From(start, HEADING_STEP));
                patterns.iter().for_each(|pattern| self.pattern(pattern));
                self.body(body, start);
            }
            Let(..) => self.lets(expr),
            If { .. } => self.conditionals(expr),
            Case { scrutinee, ty, branches } => {
                self.expression(scrutinee);
                self.signature(ty.as_deref(), start);
                branches.iter().for_each(|branch| self.clause(branch));
                self.block(start, STEP, &Vec::from_iter(branches.iter().map(|it| it.span)), end);
            }
            Do(statements, last) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.expression(last);
                let items = statements.iter().map(|it| it.span).chain([last.span]);
                self.block(start, STEP, &Vec::from_iter(items), end);
            }
            Record(fields) => {
                fields.iter().for_each(|it| self.body(&it.value, self.text.first(it.name.span)));
                let items = fields.iter().map(|Field { name, value, .. }| name.span.to(value.span));
                self.block(start, STEP, &Vec::from_iter(items), end);
            }
        }
    }

    pub(super) fn elements(&mut self, elements: &[Expr]) {
        self.commas(elements.iter().map(|it| it.span));
        elements.iter().for_each(|element| self.expression(element));
    }

    /// What follows the `=`, `->` or keyword of the form that starts at `start`.
    pub(super) fn body(&mut self, body: &Expr, start: usize) {
        let when = When::Unless(self.fit(body, start));
        self.break_after(self.text.first(body.span) - 1, when, Indent::From(start, STEP));
        self.expression(body);
    }

    /// When `expr` may start on the line of what stands before it. Mostly it must fit there whole.
    /// But one that ends in braces or a lambda needs room only for what precedes those.
    pub(super) fn fit(&self, expr: &Expr, since: usize) -> Fit {
        let end = self.text.last(expr.span);
        let ending = match &expr.kind {
            ExprKind::Apply(_, arguments) => match arguments.last() {
                Some(Argument::Value(last)) => last,
                _ => expr,
            },
            ExprKind::Chain(chain) => chain.operands.last().unwrap_or(expr),
            _ => expr,
        };
        let ending = without_parentheses(ending);
        let (head, core) = match &ending.kind {
            ExprKind::Lambda(_, body) => (self.text.first(body.span) - 1, &**body),
            _ => (self.before_braces(ending).unwrap_or(end), ending),
        };
        // Several branches or statements look better on a line each than together on the next.
        let has_several =
            !matches!(&core.kind, ExprKind::Case { branches, .. } if branches.len() < 2);
        let until = self.before_braces(core).filter(|_| has_several && std::ptr::eq(ending, expr));
        Fit { since, head, until: until.unwrap_or(end) }
    }

    fn before_braces(&self, expr: &Expr) -> Option<usize> {
        match &expr.kind {
            ExprKind::Do(..) | ExprKind::Record(_) => Some(self.text.first(expr.span)),
            ExprKind::Case { scrutinee, ty, .. } => {
                Some(self.text.last(ty.as_ref().unwrap_or(scrutinee).span))
            }
            _ => None,
        }
    }

    fn application(&mut self, function: &Expr, arguments: &[Argument]) {
        let start = self.text.first(function.span);
        let mut since = start;
        self.expression(function);
        for (index, argument) in arguments.iter().enumerate() {
            let (first, last) = match argument {
                Argument::Value(value) => self.bounds(value.span),
                Argument::Hidden(value) => {
                    (self.text.first(value.span) - 1, self.text.last(value.span))
                }
                Argument::Projection(name) => self.bounds(name.span),
            };
            let when = match argument {
                Argument::Value(value) if index + 1 == arguments.len() => {
                    let fit = self.fit(value, since);
                    When::Unless(Fit {
                        head: self.next_link(function, value).unwrap_or(fit.head),
                        ..fit
                    })
                }
                _ => When::unless_fits(since, last),
            };
            self.break_before(first, when, Indent::From(start, STEP));
            since = first;
            if !matches!(argument, Argument::Value(_)) {
                self.close_up(first + 1);
            }
            if let Argument::Value(value) | Argument::Hidden(value) = argument {
                self.expression(value);
            }
        }
    }

    /// In `cons a (cons b (...))` the last argument goes on with the same function. The result is
    /// the end of `(cons b`, so that such a list fills its lines.
    fn next_link(&self, function: &Expr, last: &Expr) -> Option<usize> {
        let ExprKind::Apply(next, arguments) = &without_parentheses(last).kind else { return None };
        match (&function.kind, &next.kind, arguments.last()?) {
            (ExprKind::Name(this), ExprKind::Name(next), Argument::Value(rest))
                if this.text == next.text =>
            {
                Some(self.text.first(rest.span) - 1)
            }
            _ => None,
        }
    }

    /// A type fills its lines, which end in `->` or `&`. The result is the end of its first part.
    pub(super) fn arrows(&mut self, mut ty: &Expr, indent: Indent) -> usize {
        let mut parts: Vec<Span> = Vec::new();
        loop {
            let rest = match &ty.kind {
                ExprKind::Pi(entries, rest) => {
                    let since = self.text.first(ty.span);
                    self.fill(since, entries[1..].iter().map(Entry::span), indent);
                    entries.iter().for_each(|entry| self.entry(entry));
                    parts.push(entries[0].span());
                    rest
                }
                ExprKind::Sigma(entry, rest) => {
                    self.entry(entry);
                    parts.push(entry.span());
                    rest
                }
                ExprKind::Bounded { left, right, body, .. } => {
                    self.measure(left);
                    self.measure(right);
                    parts.push(left.span.to(right.span));
                    body
                }
                _ => break,
            };
            ty = rest;
        }
        self.expression(ty);
        parts.push(ty.span);
        for part in &parts[1..] {
            let (first, last) = self.bounds(*part);
            self.break_after(first - 1, When::unless_fits(first, last), indent);
        }
        self.text.last(parts[0])
    }

    /// One `let` may share a line with its body. Several get a line each.
    fn lets(&mut self, mut expr: &Expr) {
        let (start, end) = self.bounds(expr.span);
        let mut when = When::unless_fits(start, end);
        while let ExprKind::Let(binding, body) = &expr.kind {
            if let ExprKind::Let(..) = body.kind {
                when = When::Always;
            }
            self.binding(binding, self.text.first(expr.span));
            self.break_after(self.text.first(body.span) - 1, when, Indent::Under(start));
            expr = body;
        }
        self.expression(expr);
    }

    fn binding(&mut self, binding: &Binding, start: usize) {
        match binding {
            Binding::Definition(definition) => self.definition(definition, start),
            Binding::Typed(group, value) => {
                self.group(group);
                self.body(value, start);
            }
            Binding::Pattern { pattern, ty, value } => {
                self.pattern(pattern);
                self.signature(ty.as_ref(), start);
                self.body(value, start);
            }
        }
    }

    /// If the whole does not fit, each `else` of `if ... else if ...` starts a line. So does a
    /// `then`, if that makes its branch fit.
    fn conditionals(&mut self, mut expr: &Expr) {
        let (start, end) = self.bounds(expr.span);
        let mut when = When::unless_fits(start, end);
        while let ExprKind::If { condition, then, otherwise } = &expr.kind {
            let keyword = self.text.first(otherwise.span) - 1;
            self.expression(condition);
            let sign = self.text.first(then.span) - 1;
            let fit = Fit { head: sign, ..self.fit(then, self.text.first(expr.span)) };
            self.break_before(sign, When::Unless(fit), Indent::Under(start));
            self.body(then, sign);
            self.break_before(keyword, when, Indent::Under(start));
            when = When::With(keyword);
            expr = otherwise;
        }
        self.body(expr, self.text.first(expr.span) - 1);
    }

    fn statement(&mut self, statement: &Statement) {
        let start = self.text.first(statement.span);
        match &statement.kind {
            StatementKind::Bind(pattern, action) => {
                self.pattern(pattern);
                self.body(action, start);
            }
            StatementKind::Let(binding) => self.binding(binding, start),
            StatementKind::Run(action) => self.expression(action),
        }
    }
}

fn without_parentheses(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Parenthesized(inner) => inner,
        _ => expr,
    }
}
