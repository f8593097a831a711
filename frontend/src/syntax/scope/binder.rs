//! Binders: shadowing, and where measures and bounds may stand.

use std::rc::Rc;

use super::environment::Chain;
use super::{Resolver, ScopeError};
use crate::source::Span;
use crate::syntax::ast::{Binder, Expr, ExprKind, LetDefinition, Name};
use crate::syntax::cst::{self, Entry, Group, Mark, Measure};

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

enum Prefix {
    Binder(Box<Binder>),
    Measure(Vec<Expr>),
}

impl Resolver<'_> {
    /// Brings a new variable into scope.
    #[inline(never)]
    pub(super) fn bind(&mut self, name: Name, chain: Chain) -> Name {
        if let Some(earlier) = self.locals.bind(&name, chain) {
            self.report(ScopeError::Shadowing { name: &name.text, earlier }.at(name.span));
        }
        name
    }

    /// The binders of `(x, y : A)` share a domain, which sees none of them.
    fn group(&mut self, group: &Group, chain: Chain, mut add: impl FnMut(Binder)) {
        let domain = Rc::new(self.subexpression(&group.domain));
        let (polarity, is_hidden) =
            (group.mark.map(Mark::polarity), group.mark == Some(Mark::Braces));
        for name in &group.names {
            let name = self.bind(self.fresh(name), chain);
            add(Binder { name, polarity, is_hidden, domain: domain.clone() });
        }
    }

    /// Brings `groups` into scope.
    pub(super) fn telescope(&mut self, groups: &[Group], chain: Chain) -> Vec<Binder> {
        let mut binders = Vec::new();
        groups.iter().for_each(|group| self.group(group, chain, |binder| binders.push(binder)));
        binders
    }

    /// One `Pi` or `Sigma` for each variable of `entries`, around a body that ends at `end`.
    #[inline(never)]
    pub(super) fn quantify(
        &mut self,
        entries: &[Entry],
        is_arrow: bool,
        (mut chain, mut place): (Chain, Place),
        end: Span,
        body: impl FnOnce(&mut Self, Chain, Place) -> Expr,
    ) -> Expr {
        let (depth, locals) = (self.depth, self.locals.len());
        let mut prefixes = Vec::new();
        for entry in entries {
            let span = entry.span().to(end);
            let mut add = |binder: Binder| {
                if !is_arrow || matches!(place, Place::AfterBinder | Place::Elsewhere) {
                    let is_named = &*binder.name.text != "_";
                    place = if is_named { Place::AfterBinder } else { Place::Elsewhere };
                }
                prefixes.push((Prefix::Binder(Box::new(binder)), span));
            };
            match entry {
                Entry::Group(group) => self.group(group, chain, add),
                Entry::Anonymous { mark, domain, .. } => {
                    let domain = Rc::new(self.subexpression(domain));
                    let (name, polarity) = (self.anonymous(domain.span), mark.map(Mark::polarity));
                    add(Binder { name, polarity, is_hidden: false, domain });
                }
                Entry::Measure(measure) => {
                    self.check_measure(measure, place);
                    prefixes.push((Prefix::Measure(self.subexpressions(&measure.sizes)), span));
                    (chain, place) = (self.locals.new_chain(), Place::MeasuredSpine);
                }
            }
            self.depth = depth + prefixes.len();
        }
        let body = self.nested_expression(0, end, |this| body(this, chain, place));
        self.depth = depth;
        self.locals.truncate(locals);
        prefixes.into_iter().rfold(body, |body, (prefix, span)| {
            let kind = match prefix {
                Prefix::Binder(binder) if is_arrow => ExprKind::Pi(binder, Box::new(body)),
                Prefix::Binder(binder) => ExprKind::Sigma(binder, Box::new(body)),
                Prefix::Measure(sizes) => ExprKind::Measured(sizes, Box::new(body)),
            };
            Expr { kind, span }
        })
    }

    /// One `Lambda` for each of `names`, around `body`.
    #[inline(never)]
    pub(super) fn lambdas(&mut self, names: Vec<Name>, chain: Chain, body: &cst::Expr) -> Expr {
        let end = body.span;
        self.scoped(|this| {
            let names: Vec<_> = names.into_iter().map(|name| this.bind(name, chain)).collect();
            let body = this.body(names.len(), body, chain, Place::Elsewhere);
            names.into_iter().rfold(body, |body, name| Expr {
                span: name.span.to(end),
                kind: ExprKind::Lambda(name, Box::new(body)),
            })
        })
    }

    #[inline(never)]
    pub(super) fn local_let(
        &mut self,
        binding: &cst::Binding,
        chain: Chain,
        body: &cst::Expr,
    ) -> ExprKind {
        self.depth += 1;
        let definition = Box::new(match binding {
            cst::Binding::Definition(definition) => self.definition(definition),
            cst::Binding::Typed(Group { mark, names, domain, .. }, value) => LetDefinition {
                name: self.fresh(&names[0]),
                polarity: mark.map(Mark::polarity),
                parameters: Vec::new(),
                ty: Some(self.expression(0, domain)),
                value: self.expression(0, value),
            },
            cst::Binding::Pattern { .. } => super::only_in_modules(),
        });
        self.depth -= 1;
        self.scoped(|this| {
            this.bind(definition.name.clone(), chain);
            ExprKind::Let(definition, Box::new(this.body(1, body, chain, Place::Elsewhere)))
        })
    }

    pub(super) fn definition(&mut self, definition: &cst::Definition) -> LetDefinition {
        let cst::Definition { mark, name, parameters, ty, value } = definition;
        self.scoped(|this| {
            let name = this.fresh(name);
            let parameters = this.telescope(parameters, this.locals.new_chain());
            let ty = ty.as_ref().map(|ty| this.expression(parameters.len(), ty));
            let value = this.expression(parameters.len(), value);
            LetDefinition { name, polarity: mark.map(Mark::polarity), parameters, ty, value }
        })
    }

    fn check_measure(&mut self, measure: &Measure, place: Place) {
        let error = match place {
            Place::FunctionSpine => return,
            Place::MeasuredSpine => ScopeError::SecondMeasure,
            _ => ScopeError::MisplacedMeasure,
        };
        self.report(error.at(measure.span));
    }

    #[inline(never)]
    pub(super) fn check_bound(&mut self, left: &Measure, right: &Measure, place: Place) {
        let error = match place {
            Place::ConstructorSpine => ScopeError::BoundInConstructor,
            Place::Elsewhere => ScopeError::MisplacedBound,
            _ if left.sizes.len() == right.sizes.len() => return,
            _ => ScopeError::BoundLengths,
        };
        self.report(error.at(left.span.to(right.span)));
    }
}
