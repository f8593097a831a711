//! The one rule for types above `Set`, which are called *kinds*: a kind is no value.
//!
//! A kind may be the type of something, and a `let` or a `fun` of one clause may abbreviate it.
//! It is never passed, stored or computed. So every type variable stands for a small type whatever its level says, and the form of
//! each kind is written out: no subtyping, erased argument or pattern can change which of its parts
//! are types or sizes. A program then has two layers. Below are untyped terms, which hold no type and
//! no size. Above are simply typed functions over terms, sizes and small types, where `K -> Set` never
//! fits into `K`. All that asks `has_only_terms` rests on this.
//!
//! The exception is a *plain* declaration, which could be written in ML. It may be given a kind, for
//! a copy of it with that kind written out would obey the rule.

use std::rc::Rc;

use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::expression::is_inferable;
use crate::classic::evaluation::{FunctionState, Kind, Semantics, SizeForm, Sort, Value};
use crate::classic::trust::Trusted;
use crate::classic::{Elaborator, Global, Result};
use crate::core::{Body, Copattern, Pattern, Size, Term, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};

impl Semantics {
    /// Whether `sort` is written as one above `Set`, which the sort of a kind must be. Nothing is
    /// reduced here: what reduces in one context may be stuck, or refined, in another.
    pub fn is_large(&mut self, sort: &Sort) -> bool {
        match sort {
            Sort::Set(level) => self.is_positive(level),
            Sort::CoSet(_) => false,
            Sort::Sizes(_) | Sort::Large => true,
        }
    }

    fn is_positive(&mut self, level: &Value) -> bool {
        let level = self.as_written(level);
        let Kind::Size(form) = level.kind() else { return false };
        match &**form {
            SizeForm::Constant(number) => !number.is_zero(),
            SizeForm::Infinity | SizeForm::Successor(_) => true,
            SizeForm::Plus(left, right) => self.is_positive(left) || self.is_positive(right),
            SizeForm::Times(factor, inner) => !factor.is_zero() && self.is_positive(inner),
            SizeForm::Max(members) => members.iter().any(|it| self.is_positive(it)),
        }
    }

    /// Whether `ty` is written to end in a large sort, so that its members may be or give kinds.
    pub fn yields_kinds(&mut self, ty: &Value) -> bool {
        let ty = self.as_written(ty);
        let rest = match ty.kind() {
            Kind::Sort(sort) => return self.is_large(sort),
            Kind::Pi(pi) => self.open(pi).1,
            Kind::Bounded(_, rest) | Kind::Measured(_, rest) => rest.clone(),
            _ => return false,
        };
        self.yields_kinds(&rest)
    }

    fn as_written(&mut self, value: &Value) -> Value {
        match value.kind() {
            Kind::Suspended(environment, term) if self.budget.spend(1) => {
                let value = self.eval(environment, term);
                self.as_written(&value)
            }
            _ => value.clone(),
        }
    }

    /// Whether the argument at `position` of `global`, whose type there is `domain`, may be a kind.
    pub fn takes_kind(&mut self, global: Global, position: usize, domain: &Value) -> bool {
        matches!(domain.kind(), Kind::Sort(sort) if self.is_large(sort))
            && self
                .declared_type(global)
                .telescope()
                .0
                .get(position)
                .is_some_and(|it| is_universe(&it.ty))
            && Plain { semantics: self, seen: FxHashSet::default() }.global(global)
    }
}

impl Elaborator {
    /// Applies the rule to `term : ty`, which is used as a value.
    pub fn trust_if_kind(&mut self, term: &Rc<Term>, ty: &Value, span: Span) {
        if self.semantics.yields_kinds(ty) {
            let value = self.value(term);
            if self.semantics.whnf(&value).spine().0.as_variable().is_none() {
                self.trust(Trusted::KindAsValue, span);
            }
        }
    }

    /// The only clause of a function gives its kind one form, unless it recurs.
    pub fn check_abbreviation(&mut self, body: &Expr, expected: &Value) -> Result<Rc<Term>> {
        let occurrences = self.findings.occurrences.len();
        let term = self.check_allowing_kind(body, expected)?;
        if self.findings.occurrences.len() > occurrences {
            self.trust(Trusted::KindAsValue, body.span);
        }
        Ok(term)
    }

    /// `Γ ⊢ e ⇐ A`, in a place where `e` may be a kind.
    pub fn check_allowing_kind(&mut self, expr: &Expr, expected: &Value) -> Result<Rc<Term>> {
        if !self.semantics.yields_kinds(expected) {
            return self.check(expr, expected);
        }
        match (&expr.kind, self.semantics.whnf(expected).kind()) {
            (ExprKind::Lambda(name, body), Kind::Pi(pi)) => {
                self.check_lambda(name, pi, |this, result| this.check_allowing_kind(body, result))
            }
            (_, Kind::Pi(_) | Kind::Sort(_)) if is_inferable(expr) => {
                let (term, found) = self.infer(expr)?;
                self.coerce(term, &found, expected, expr.span)
            }
            _ => self.check(expr, expected),
        }
    }
}

fn is_universe(ty: &Term) -> bool {
    matches!(ty, Term::Type(Type::Set(level)) if level.is_arithmetic())
}

fn is_size(ty: &Term) -> bool {
    matches!(ty, Term::Type(Type::Below { is_strict: false, bound }) if matches!(**bound, Term::Size(Size::Infinity)))
}

/// Whether a data type takes only levels and types, and is a kind if one of those types is. Otherwise
/// an equation between small types could give the kind back.
fn is_container(signature: &Term) -> bool {
    let (binders, Term::Type(Type::Set(own))) = signature.telescope() else { return false };
    (1..).zip(binders.iter().rev()).all(|(later, binder)| match &*binder.ty {
        Term::Type(Type::Set(level)) => is_part(level, own, later),
        other => is_size(other),
    })
}

/// Whether `whole`, under so many `more` binders, is above 0 whenever `level` is.
fn is_part(level: &Term, whole: &Term, more: u32) -> bool {
    match (level, whole) {
        (Term::Size(Size::Constant(number)), _) if number.is_zero() => true,
        (_, Term::Size(Size::Constant(number))) => !number.is_zero(),
        (_, Term::Size(Size::Successor(_))) => true,
        (_, Term::Size(Size::Max(_) | Size::Plus(..))) => {
            !whole.all_children(|it, _| !is_part(level, it, more))
        }
        (Term::Variable(own), Term::Variable(other)) => own.0 + more == other.0,
        _ => false,
    }
}

/// Tests a declaration, and all that it mentions, for being plain. Its types and levels are bound
/// only by the outer binders of its signature. It has no index, bound or singleton, and no local
/// `let` or `case`, whose annotation the core would not show.
struct Plain<'a> {
    semantics: &'a Semantics,
    seen: FxHashSet<Global>,
}

impl Plain<'_> {
    fn global(&mut self, global: Global) -> bool {
        let (semantics, program) = (self.semantics, &self.semantics.program);
        match global {
            _ if !self.seen.insert(global) => true,
            Global::Function(id) if semantics.function(id).state != FunctionState::Defined => false,
            Global::Function(id) => match &program[id].body {
                Body::Term(body) => self.signature(&program[id].ty, true) && self.term(body),
                Body::Match(body) => {
                    let is_variable =
                        |it: &Copattern| matches!(it, Copattern::Argument(_, Pattern::Variable(_)));
                    let is_abbreviation = matches!(&body.clauses[..], [only] if only.patterns.iter().all(is_variable));
                    self.signature(&program[id].ty, is_abbreviation)
                        && body.clauses.iter().flat_map(|it| &it.body).all(|it| self.term(it))
                }
            },
            Global::Data(id) => {
                let facts = semantics.data(id);
                facts.is_complete
                    && facts.polarities.len() == facts.parameter_count
                    && is_container(&program[id].ty)
                    && program[id].constructors.iter().all(|id| {
                        let (binders, target) = program[*id].ty.telescope();
                        semantics.constructor(*id).parameter_patterns.is_none()
                            && binders[facts.parameter_count..].iter().all(|it| self.term(&it.ty))
                            && self.term(target)
                    })
            }
        }
    }

    fn signature(&mut self, ty: &Term, may_give_type: bool) -> bool {
        let (binders, result) = ty.telescope();
        binders.iter().all(|it| is_size(&it.ty) || is_universe(&it.ty) || self.term(&it.ty))
            && (may_give_type && is_universe(result) || self.term(result))
    }

    fn term(&mut self, term: &Term) -> bool {
        match term {
            Term::Function(id) => self.global(Global::Function(*id)),
            Term::Type(Type::Data(id)) => self.global(Global::Data(*id)),
            Term::Construct(id, _)
                if !self.global(Global::Data(self.semantics.program[*id].data)) =>
            {
                false
            }
            Term::Let(..) | Term::Case(..) => false,
            Term::Type(ty) if !matches!(ty, Type::Pi(..) | Type::Sigma(..)) => false,
            _ => term.all_children(|child, _| self.term(child)),
        }
    }
}
