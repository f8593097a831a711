//! Expressions: names, shadowing, and where measures and bounds may stand.

use std::rc::Rc;

use super::Resolver;
use super::environment::{Chain, Meaning};
use super::synonym::Synonym;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Argument, Binder, Expr, ExprKind, LetDefinition, Name};

/// Where an expression stands, as far as measures and bounds care.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// On the arrows of a function's signature, before any measure.
    FunctionSpine,
    /// On those arrows, after the measure.
    MeasuredSpine,
    ConstructorSpine,
    /// Directly after a named binder, or after a bound that stands there.
    AfterBinder,
    Elsewhere,
}

/// The domain that the binders of `(x, y : A)` share, before and after it is resolved.
struct SharedDomain {
    written: Rc<Expr>,
    resolved: Rc<Expr>,
}

impl Resolver<'_> {
    /// Resolves an expression that starts a chain.
    pub(super) fn expression(&mut self, expr: &mut Expr) {
        self.expression_at(expr, self.locals.new_chain(), Place::Elsewhere);
    }

    fn subexpression(&mut self, expr: &mut Expr) {
        self.nested(1, expr.span, |this| this.expression(expr));
    }

    fn subexpressions(&mut self, exprs: &mut [Expr]) {
        exprs.iter_mut().for_each(|expr| self.subexpression(expr));
    }

    /// Resolves the body of a binder, which continues its chain.
    fn body(&mut self, expr: &mut Expr, chain: Chain, place: Place) {
        self.nested(1, expr.span, |this| this.expression_at(expr, chain, place));
    }

    pub(super) fn expression_at(&mut self, expr: &mut Expr, chain: Chain, place: Place) {
        use ExprKind::*;
        match &mut expr.kind {
            Name { .. } | Apply(..) => self.application(expr),
            Pi(..) | Sigma(..) => self.quantifier(expr, chain, place, &mut None),
            Lambda(name, body) => self.scoped(|this| {
                this.bind(name, chain);
                this.body(body, chain, Place::Elsewhere);
            }),
            Let(definition, body) => self.scoped(|this| {
                this.nested(1, expr.span, |this| this.let_definition(definition));
                this.bind(&definition.name, chain);
                this.body(body, chain, Place::Elsewhere);
            }),
            Case { scrutinee, ty, branches } => {
                self.subexpression(scrutinee);
                ty.iter_mut().for_each(|ty| self.subexpression(ty));
                for branch in branches {
                    self.nested(1, branch.span, |this| this.clause(branch, false));
                }
            }
            Record(fields) => {
                for (field, value) in fields {
                    self.field(&field.text, field.span);
                    self.subexpression(value);
                }
            }
            Measured(sizes, body) => {
                self.check_measure(expr.span, sizes, place);
                self.subexpressions(sizes);
                self.body(body, self.locals.new_chain(), Place::MeasuredSpine);
            }
            Bounded { left, right, body, .. } => {
                self.check_bound(expr.span, left, right, place);
                self.subexpressions(left);
                self.subexpressions(right);
                self.body(body, chain, place);
            }
            Pair(left, right) | Singleton(left, right) | Plus(left, right) => {
                self.subexpression(left);
                self.subexpression(right);
            }
            Set(Some(size)) | CoSet(size) | Successor(size) | Times(_, size) => {
                self.subexpression(size);
            }
            Below { bound, .. } => self.subexpression(bound),
            Max(sizes) => self.subexpressions(sizes),
            Local(_) | Global(_) | Constructor { .. } | Projection(_) => {}
            Set(None) | Size | Numeral(_) | Infinity | Hole => {}
        }
    }

    fn quantifier(
        &mut self,
        expr: &mut Expr,
        chain: Chain,
        place: Place,
        shared: &mut Option<SharedDomain>,
    ) {
        let is_arrow = matches!(expr.kind, ExprKind::Pi(..));
        let (ExprKind::Pi(binder, body) | ExprKind::Sigma(binder, body)) = &mut expr.kind else {
            return self.expression_at(expr, chain, place);
        };
        let place = match place {
            Place::FunctionSpine | Place::MeasuredSpine | Place::ConstructorSpine if is_arrow => {
                place
            }
            _ if &*binder.name.text == "_" => Place::Elsewhere,
            _ => Place::AfterBinder,
        };
        self.scoped(|this| {
            this.binder(binder, chain, shared);
            this.nested(1, body.span, |this| this.quantifier(body, chain, place, shared));
        });
    }

    /// Resolves a shared domain only once, before the first of its binders is in scope.
    fn binder(&mut self, binder: &mut Binder, chain: Chain, shared: &mut Option<SharedDomain>) {
        match shared {
            Some(domain) if Rc::ptr_eq(&domain.written, &binder.domain) => {
                binder.domain = domain.resolved.clone();
            }
            _ => {
                let written = (Rc::strong_count(&binder.domain) > 1).then(|| binder.domain.clone());
                self.subexpression(Rc::make_mut(&mut binder.domain));
                let resolved = binder.domain.clone();
                *shared = written.map(|written| SharedDomain { written, resolved });
            }
        }
        self.bind(&binder.name, chain);
    }

    /// Brings `binders` into scope as a new chain.
    pub(super) fn telescope(&mut self, binders: &mut [Binder]) -> Chain {
        let chain = self.locals.new_chain();
        let mut shared = None;
        binders.iter_mut().for_each(|binder| self.binder(binder, chain, &mut shared));
        chain
    }

    pub(super) fn let_definition(&mut self, definition: &mut LetDefinition) {
        self.scoped(|this| {
            this.telescope(&mut definition.parameters);
            this.nested(definition.parameters.len(), definition.name.span, |this| {
                definition.ty.iter_mut().for_each(|ty| this.expression(ty));
                this.expression(&mut definition.value);
            });
        });
    }

    #[inline(never)]
    fn bind(&mut self, name: &Name, chain: Chain) {
        if let Some(earlier) = self.locals.bind(name, chain) {
            let message = format!("`{}` shadows a variable of the same name", name.text);
            let error = Diagnostic::error(name.span, message)
                .label("bound again here")
                .also(earlier, "first bound here")
                .note("binders that follow one another need different names");
            self.report(error);
        }
    }

    /// A head with any number of arguments, which may be a synonym to expand.
    fn application(&mut self, expr: &mut Expr) {
        let (head, arguments) = match &mut expr.kind {
            ExprKind::Apply(head, arguments) => (&mut **head, arguments.as_mut_slice()),
            _ => (&mut *expr, [].as_mut_slice()),
        };
        let count = arguments.len();
        let mut synonym = None;
        self.nested(count, head.span, |this| match head.kind {
            ExprKind::Name { .. } => synonym = this.reference(head),
            _ => this.expression(head),
        });
        let expansion = synonym.as_ref().map_or(0, |synonym| synonym.depth);
        for (index, argument) in arguments.iter_mut().enumerate() {
            match argument {
                Argument::Projection(text, span) => self.field(text, *span),
                Argument::Value(value) => {
                    let levels = count - index + expansion;
                    self.nested(levels, value.span, |this| this.expression(value));
                }
            }
        }
        if let Some(synonym) = synonym {
            self.nested(expansion, expr.span, |this| this.expand_expression(expr, &synonym));
        }
    }

    /// Resolves a name, unless it is a synonym.
    #[inline(never)]
    fn reference(&mut self, expr: &mut Expr) -> Option<Rc<Synonym>> {
        let ExprKind::Name { qualifier, text } = &expr.kind else { return None };
        if let Some(qualifier) = qualifier {
            expr.kind = self.qualified(qualifier, text, expr.span)?;
            return None;
        }
        if let Some(local) = self.locals.get(text) {
            expr.kind = ExprKind::Local(local.id);
            return None;
        }
        match self.globals.get(text).map(|global| &global.meaning) {
            Some(Meaning::Data(id) | Meaning::Definition(id)) => expr.kind = ExprKind::Global(*id),
            Some(Meaning::Constructor) => {
                expr.kind = ExprKind::Constructor { data: None, text: text.clone() };
            }
            Some(Meaning::Projection) => expr.kind = ExprKind::Projection(text.clone()),
            Some(Meaning::Synonym(synonym)) => return Some(synonym.clone()),
            Some(Meaning::Broken) => self.is_broken = true,
            None => self.unknown_name(text, expr.span),
        }
        None
    }

    fn qualified(&mut self, data: &str, text: &Rc<str>, span: Span) -> Option<ExprKind> {
        let error = match self.globals.get(data).map(|global| &global.meaning) {
            Some(Meaning::Data(id)) if self.globals.has_constructor(*id, text) => {
                return Some(ExprKind::Constructor { data: Some(*id), text: text.clone() });
            }
            Some(Meaning::Broken) => {
                self.is_broken = true;
                return None;
            }
            Some(Meaning::Data(_)) => {
                Diagnostic::error(span, format!("`{data}` has no constructor `{text}`"))
            }
            _ => Diagnostic::error(span, format!("`{data}` is not a data type"))
                .label("this names a constructor of a data type")
                .help(format!("a projection needs a space before the dot: `{data} .{text}`")),
        };
        self.report(error);
        None
    }

    #[inline(never)]
    fn field(&mut self, text: &Rc<str>, span: Span) {
        match self.globals.get(text).map(|global| &global.meaning) {
            _ if self.globals.is_field(text) => {}
            Some(Meaning::Broken) => self.is_broken = true,
            _ => self.unknown_field(text, span),
        }
    }

    #[inline(never)]
    fn check_measure(&mut self, start: Span, sizes: &[Expr], place: Place) {
        let span = self.through(start, sizes);
        self.report(match place {
            Place::FunctionSpine => return,
            Place::MeasuredSpine => Diagnostic::error(span, "a function has only one measure")
                .help("list all its sizes in one: `|i, j|`"),
            _ => Diagnostic::error(span, "a measure cannot stand here")
                .note("a measure belongs between the outer arrows of a function's signature"),
        });
    }

    #[inline(never)]
    fn check_bound(&mut self, start: Span, left: &[Expr], right: &[Expr], place: Place) {
        let span = self.through(start, right);
        self.report(match place {
            Place::ConstructorSpine => Diagnostic::error(span, "a constructor cannot have a bound")
                .help("bound the size where it is introduced: `[j < i]`"),
            Place::Elsewhere => Diagnostic::error(span, "a bound cannot stand here").note(
                "a bound follows a named binder, or stands between the outer arrows of a \
                 function's signature",
            ),
            _ if left.len() == right.len() => return,
            _ => Diagnostic::error(span, "the two sides of this bound differ in length"),
        });
    }

    /// From `start` through the bar that follows `sizes`.
    fn through(&self, start: Span, sizes: &[Expr]) -> Span {
        let Some(last) = sizes.last() else { return start };
        let rest = self.sources.text(Span { start: last.span.end, ..start });
        Span { end: last.span.end + rest.find('|').map_or(0, |bar| bar as u32 + 1), ..start }
    }
}
