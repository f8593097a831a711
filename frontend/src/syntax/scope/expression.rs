//! Expressions, and what the names in them mean.

use std::rc::Rc;

use super::binder::Place;
use super::environment::{Chain, Meaning};
use super::phrase::{self, Phrase};
use super::{Resolver, ScopeError};
use crate::source::Span;
use crate::syntax::ast::{Argument, Expr, ExprKind};
use crate::syntax::cst::{self, Path};

/// Stands in for what has an error.
pub(super) fn placeholder(span: Span) -> Expr {
    Expr { kind: ExprKind::Faulty, span }
}

/// Applies `head` to `arguments`, keeping one flat spine.
pub(super) fn apply(head: Expr, mut arguments: Vec<Argument>, span: Span) -> Expr {
    let kind = match head.kind {
        _ if arguments.is_empty() => return head,
        ExprKind::Apply(function, mut spine) => {
            spine.append(&mut arguments);
            ExprKind::Apply(function, spine)
        }
        _ => ExprKind::Apply(Box::new(head), arguments),
    };
    Expr { kind, span }
}

impl Resolver<'_> {
    /// Lowers an expression that lies `levels` deeper, and starts a chain.
    pub(super) fn expression<'c>(&mut self, levels: usize, expr: impl Into<Phrase<'c>>) -> Expr {
        self.body(levels, expr, self.locals.new_chain(), Place::Elsewhere)
    }

    pub(super) fn subexpression(&mut self, expr: &cst::Expr) -> Expr {
        self.expression(1, expr)
    }

    pub(super) fn subexpressions(&mut self, exprs: &[cst::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.subexpression(expr)).collect()
    }

    #[inline(never)]
    fn boxed<'c>(&mut self, expr: impl Into<Phrase<'c>>) -> Box<Expr> {
        Box::new(self.expression(1, expr))
    }

    pub(super) fn nested_expression(
        &mut self,
        levels: usize,
        span: Span,
        lower: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        self.nested(levels, span, lower).unwrap_or_else(|| placeholder(span))
    }

    /// Lowers what lies under `levels` binders, and continues their chain.
    pub(super) fn body<'c>(
        &mut self,
        levels: usize,
        expr: impl Into<Phrase<'c>>,
        chain: Chain,
        place: Place,
    ) -> Expr {
        let phrase = expr.into();
        self.nested_expression(levels, phrase.span(), |this| match phrase.kind() {
            Some(cst::ExprKind::Name(_) | cst::ExprKind::Apply(..)) => this.application(phrase),
            Some(kind) => this.form(kind, phrase.span(), chain, place),
            None => match phrase.split("+") {
                Some((left, right)) => {
                    let kind = ExprKind::Plus(this.boxed(left), this.boxed(right));
                    Expr { kind, span: phrase.span() }
                }
                None => this.application(phrase),
            },
        })
    }

    #[inline(never)]
    fn form(&mut self, kind: &cst::ExprKind, span: Span, chain: Chain, place: Place) -> Expr {
        use cst::ExprKind::*;
        let mut quantify = |entries, is_arrow, body: &cst::Expr| {
            self.quantify(entries, is_arrow, (chain, place), span, |this, chain, place| {
                this.body(0, body, chain, place)
            })
        };
        let kind = match kind {
            Pi(entries, body) => return quantify(entries, true, body),
            Sigma(entry, body) => return quantify(std::slice::from_ref(entry), false, body),
            Tuple(elements) => return self.tuple(elements, span),
            Lambda(patterns, body) => {
                let names = patterns.iter().map(|it| self.lambda_variable(it)).collect();
                self.lambdas(names, chain, body).kind
            }
            Let(binding, body) => self.local_let(binding, chain, body),
            Case { scrutinee, ty, branches } => ExprKind::Case {
                scrutinee: self.boxed(&**scrutinee),
                ty: ty.as_deref().map(|ty| self.boxed(ty)),
                branches: (branches.iter())
                    .filter_map(|it| self.nested(1, it.span, |this| this.clause(it, false)))
                    .collect(),
            },
            Record(fields) => self.record(fields),
            Bounded { left, is_strict, right, body } => {
                self.check_bound(left, right, place);
                ExprKind::Bounded {
                    left: self.subexpressions(&left.sizes),
                    is_strict: *is_strict,
                    right: self.subexpressions(&right.sizes),
                    body: Box::new(self.body(1, &**body, chain, place)),
                }
            }
            Singleton(value, ty) => ExprKind::Singleton(self.boxed(&**value), self.boxed(&**ty)),
            Set(level) => ExprKind::Set(level.as_deref().map(|level| self.boxed(level))),
            CoSet(size) => ExprKind::CoSet(self.boxed(&**size)),
            Below { is_strict, bound } => {
                ExprKind::Below { is_strict: *is_strict, bound: self.boxed(&**bound) }
            }
            Successor(size) => ExprKind::Successor(self.boxed(&**size)),
            Times(factor, size) => ExprKind::Times(factor.clone(), self.boxed(&**size)),
            Max(sizes) => ExprKind::Max(self.subexpressions(sizes)),
            Numeral(number) => ExprKind::Numeral(number.clone()),
            Size => ExprKind::Size,
            Infinity => ExprKind::Infinity,
            Wildcard => ExprKind::Hole(self.ids.fresh()),
            Hole(_) if span.start == span.end => ExprKind::Faulty,
            Hole(name) => ExprKind::Goal(name.clone().unwrap_or_default()),
            Name(_) | Apply(..) | Parenthesized(_) | Chain(_) => unreachable!("`body` takes these"),
            Operator(_) | Character(_) | String(_) | Negative(_) | List(_) | If { .. } | Do(..) => {
                super::only_in_modules()
            }
            Annotated(..) | Section { .. } | AbsurdLambda(_) => super::only_in_modules(),
        };
        Expr { kind, span }
    }

    #[inline(never)]
    fn tuple(&mut self, elements: &[cst::Expr], end: Span) -> Expr {
        let lower = |(index, it): (usize, &cst::Expr)| {
            (self.expression((index + 1).min(elements.len() - 1), it), it.span)
        };
        let lowered: Vec<_> = elements.iter().enumerate().map(lower).collect();
        let pair = |(rest, _), (first, start): (Expr, Span)| {
            let kind = ExprKind::Pair(Box::new(first), Box::new(rest));
            (Expr { kind, span: start.to(end) }, start)
        };
        lowered.into_iter().rev().reduce(pair).expect("a tuple has elements").0
    }

    #[inline(never)]
    fn record(&mut self, fields: &[cst::Field]) -> ExprKind {
        let lower = |cst::Field { name, parameters, value }: &cst::Field| {
            self.field(name);
            let parameters = parameters.iter().map(|name| self.fresh(name)).collect();
            let chain = self.locals.new_chain();
            let value =
                self.nested_expression(1, value.span, |it| it.lambdas(parameters, chain, value));
            (self.fresh(name), value)
        };
        ExprKind::Record(fields.iter().map(lower).collect())
    }

    /// A head with any number of arguments, which may be a synonym to expand.
    fn application(&mut self, phrase: Phrase) -> Expr {
        let (span, (head, spine)) = (phrase.span(), phrase.spine());
        let mut synonym = None;
        let head = match head.kind() {
            Some(cst::ExprKind::Name(path)) => {
                self.nested_expression(spine.len(), path.span, |this| {
                    let was_broken = this.is_broken;
                    let kind = this.reference(path, &mut synonym).unwrap_or(ExprKind::Faulty);
                    this.is_broken &= was_broken || !this.is_tolerant;
                    Expr { kind, span: path.span }
                })
            }
            _ => self.expression(spine.len(), head),
        };
        let expansion = synonym.as_ref().map_or(0, |synonym| synonym.depth);
        let mut arguments = Vec::with_capacity(spine.len());
        for (index, argument) in spine.iter().enumerate() {
            arguments.push(match *argument {
                phrase::Argument::Value(value) => {
                    Argument::Value(self.expression(spine.len() - index + expansion, value))
                }
                phrase::Argument::Projection(field) => {
                    self.field(field);
                    Argument::Projection(field.text.clone(), field.span)
                }
            });
        }
        let Some(synonym) = synonym else { return apply(head, arguments, span) };
        let expand = |this: &mut Self| this.expand_expression(&synonym, arguments, span);
        self.nested(expansion, span, expand).flatten().unwrap_or(head)
    }

    /// What a name means, unless it has an error or is a `synonym`.
    #[inline(never)]
    fn reference(
        &mut self,
        path: &Path,
        synonym: &mut Option<Rc<super::synonym::Synonym>>,
    ) -> Option<ExprKind> {
        let Path { qualifier, text, span } = path;
        if let Some(qualifier) = qualifier {
            return self.qualified(qualifier, text, *span);
        }
        if let Some(local) = self.locals.get(text) {
            return Some(ExprKind::Local(local.id));
        }
        match self.globals.get(text).map(|global| &global.meaning) {
            Some(Meaning::Data(id) | Meaning::Definition(id)) => {
                return Some(ExprKind::Global(*id));
            }
            Some(Meaning::Constructor) => {
                return Some(ExprKind::Constructor { data: None, text: text.clone() });
            }
            Some(Meaning::Projection) => return Some(ExprKind::Projection(text.clone())),
            Some(Meaning::Synonym(found)) => *synonym = Some(found.clone()),
            Some(Meaning::Broken) => self.is_broken = true,
            None => self.unknown_name(text, *span),
        }
        None
    }

    fn qualified(&mut self, data: &str, name: &Rc<str>, span: Span) -> Option<ExprKind> {
        match self.globals.get(data).map(|global| &global.meaning) {
            Some(Meaning::Data(id)) if self.globals.has_constructor(*id, name) => {
                return Some(ExprKind::Constructor { data: Some(*id), text: name.clone() });
            }
            Some(Meaning::Broken) => self.is_broken = true,
            Some(Meaning::Data(_)) => {
                self.report(ScopeError::NotConstructorOf { data, name }.at(span))
            }
            _ => self.report(ScopeError::NotData { data, name }.at(span)),
        }
        None
    }

    #[inline(never)]
    fn field(&mut self, cst::Name { text, span }: &cst::Name) {
        match self.globals.get(text).map(|global| &global.meaning) {
            _ if self.globals.is_field(text) => {}
            Some(Meaning::Broken) => self.is_broken = true,
            _ => self.unknown_field(text, *span),
        }
    }
}
