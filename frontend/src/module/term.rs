//! Elaborated terms: the kernel's core, plus what is hidden and what is still unknown.

use std::rc::Rc;

use num_bigint::BigUint;

use super::evaluation::MetaId;
use super::globals::{ConstructorId, DataId, FunctionId};
use super::sizes::{Size, SizeVariable};
use crate::source::Span;

/// A variable, counted inwards from the outermost binder, or the number of variables in scope.
/// Sizes have names of their own and take no level, so that inference can bind more of them without
/// renumbering a term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

impl Level {
    pub fn plus(self, binders: u32) -> Level {
        Level(self.0 + binders)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Kept,
    Erased,
    Size,
}

/// How an argument is passed: whether the source leaves it out, and whether it exists at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Passing {
    pub is_hidden: bool,
    pub mode: Mode,
}

impl Passing {
    pub const PLAIN: Passing = Passing { is_hidden: false, mode: Mode::Kept };
    pub const HIDDEN: Passing = Passing { is_hidden: true, mode: Mode::Erased };
    pub const HIDDEN_SIZE: Passing = Passing { is_hidden: true, mode: Mode::Size };
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Rc<str>,
    pub passing: Passing,
    /// False only if the rest of a function type is known not to mention the variable.
    pub is_dependent: bool,
}

impl Binder {
    pub fn new(name: impl Into<Rc<str>>, passing: Passing) -> Binder {
        Binder { name: name.into(), passing, is_dependent: true }
    }
}

#[derive(Clone, Debug)]
pub enum Term {
    Variable(Level),
    Function(FunctionId),
    Data(DataId, Option<Size>),
    /// It is applied to its size and its fields, and never to parameters.
    Constructor(ConstructorId),
    /// With the size of its zero.
    Numeral(DataId, BigUint, Option<Size>),
    Set(u32),
    Pi(Binder, Rc<Term>, Rc<Term>),
    /// `{i : Size} -> B`, where `B` calls `i` by the given size.
    ForallSize(Binder, Size, Rc<Term>),
    Lambda(Binder, Rc<Term>),
    Apply(Rc<Term>, Vec<(Passing, Rc<Term>)>),
    /// Only as an argument.
    Size(Size),
    Let {
        binder: Binder,
        ty: Rc<Term>,
        value: Rc<Term>,
        body: Rc<Term>,
    },
    Case(Mode, Rc<Term>, Rc<[Clause]>),
    /// `case s { ($ j) -> body }`. Until sizes are solved, it may also be a place where one can go.
    CaseSize(Size, SizeVariable, Rc<Term>),
    /// A term and its type, in case the kernel cannot tell.
    Annotated(Rc<Term>, Rc<Term>),
    At(Span, Rc<Term>),
    /// A metavariable, and what its context stands for here: the variables below the level stand
    /// for themselves, and the later ones for these terms.
    Meta(MetaId, Level, Vec<Rc<Term>>),
    /// Something irrelevant that has no name.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub span: Span,
    pub patterns: Vec<(Passing, Pattern)>,
    pub body: Option<Rc<Term>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Variable(Rc<str>),
    Named(Rc<str>, Box<Pattern>),
    Absurd,
    /// With the `j` of `(s > j)`, if anything may refer to it.
    Constructor(ConstructorId, Option<SizeVariable>, Vec<(Passing, Pattern)>),
    Numeral(DataId, BigUint, Option<SizeVariable>),
    /// A size of the signature.
    Size(SizeVariable),
    /// `($ j)`
    Successor(SizeVariable),
}

impl Pattern {
    pub fn unnamed(&self) -> &Pattern {
        match self {
            Pattern::Named(_, inner) => inner.unnamed(),
            _ => self,
        }
    }

    /// How many levels it binds.
    pub fn width(&self) -> u32 {
        match self {
            Pattern::Variable(_) | Pattern::Absurd => 1,
            Pattern::Named(_, inner) => 1 + inner.width(),
            Pattern::Constructor(_, _, fields) => fields.iter().map(|it| it.1.width()).sum(),
            Pattern::Numeral(..) | Pattern::Size(_) | Pattern::Successor(_) => 0,
        }
    }
}

impl Clause {
    pub fn width(&self) -> u32 {
        self.patterns.iter().map(|it| it.1.width()).sum()
    }
}

impl Term {
    pub fn apply(head: Rc<Term>, arguments: Vec<(Passing, Rc<Term>)>) -> Rc<Term> {
        if arguments.is_empty() { head } else { Rc::new(Term::Apply(head, arguments)) }
    }

    pub fn pis(binders: Vec<(Binder, Rc<Term>)>, result: Rc<Term>) -> Rc<Term> {
        binders.into_iter().rfold(result, |rest, (binder, domain)| match &*domain {
            Term::Size(size) => Rc::new(Term::ForallSize(binder, size.clone(), rest)),
            _ => Rc::new(Term::Pi(binder, domain, rest)),
        })
    }

    /// The binders of a function type, each with its domain or its size, and its result.
    pub fn telescope(self: &Rc<Term>) -> (Vec<(Binder, Rc<Term>)>, Rc<Term>) {
        let (mut binders, mut rest) = (Vec::new(), self);
        loop {
            match rest.bare() {
                Term::Pi(binder, domain, body) => {
                    binders.push((binder.clone(), domain.clone()));
                    rest = body;
                }
                Term::ForallSize(binder, size, body) => {
                    binders.push((binder.clone(), Rc::new(Term::Size(size.clone()))));
                    rest = body;
                }
                _ => return (binders, rest.clone()),
            }
        }
    }

    pub fn binders_of_terms(self: &Rc<Term>) -> Vec<(Binder, Rc<Term>)> {
        self.telescope().0.into_iter().filter(|it| it.0.passing.mode != Mode::Size).collect()
    }

    /// The term without its position.
    pub fn bare(&self) -> &Term {
        match self {
            Term::At(_, term) => term.bare(),
            _ => self,
        }
    }

    pub fn application(&self) -> (&Term, &[(Passing, Rc<Term>)]) {
        match self.bare() {
            Term::Apply(head, arguments) => (head.bare(), arguments),
            head => (head, &[]),
        }
    }

    pub fn mentions(&self, variable: Level) -> bool {
        let mut is_found = false;
        self.for_each(&mut |term| {
            is_found |= matches!(term, Term::Variable(it) if *it == variable)
        });
        is_found
    }

    /// Calls `visit` on the term and on all that it contains, parents first.
    pub fn for_each(&self, visit: &mut impl FnMut(&Term)) {
        visit(self);
        match self {
            Term::Variable(_) | Term::Function(_) | Term::Data(..) | Term::Constructor(_) => {}
            Term::Numeral(..) | Term::Set(_) | Term::Size(_) | Term::Unknown => {}
            Term::ForallSize(.., only)
            | Term::Lambda(_, only)
            | Term::CaseSize(.., only)
            | Term::At(_, only) => only.for_each(visit),
            Term::Pi(_, first, second) | Term::Annotated(first, second) => {
                [first, second].iter().for_each(|it| it.for_each(visit));
            }
            Term::Let { ty, value, body, .. } => {
                [ty, value, body].iter().for_each(|it| it.for_each(visit));
            }
            Term::Apply(head, arguments) => {
                head.for_each(visit);
                arguments.iter().for_each(|it| it.1.for_each(visit));
            }
            Term::Case(_, scrutinee, branches) => {
                scrutinee.for_each(visit);
                branches.iter().flat_map(|it| &it.body).for_each(|it| it.for_each(visit));
            }
            Term::Meta(_, _, terms) => terms.iter().for_each(|it| it.for_each(visit)),
        }
    }

    /// Rebuilds the term from `change` of each child, which also gets the levels bound around it.
    pub fn map_children(
        self: &Rc<Term>,
        change: &mut impl FnMut(&Rc<Term>, u32) -> Rc<Term>,
    ) -> Rc<Term> {
        Rc::new(match &**self {
            Term::Variable(_) | Term::Function(_) | Term::Data(..) | Term::Constructor(_) => {
                return self.clone();
            }
            Term::Numeral(..) | Term::Set(_) | Term::Size(_) | Term::Unknown => {
                return self.clone();
            }
            Term::Pi(binder, domain, body) => {
                Term::Pi(binder.clone(), change(domain, 0), change(body, 1))
            }
            Term::ForallSize(binder, size, body) => {
                Term::ForallSize(binder.clone(), size.clone(), change(body, 0))
            }
            Term::Lambda(binder, body) => Term::Lambda(binder.clone(), change(body, 1)),
            Term::Apply(head, arguments) => Term::Apply(
                change(head, 0),
                arguments.iter().map(|(passing, it)| (*passing, change(it, 0))).collect(),
            ),
            Term::Let { binder, ty, value, body } => {
                let (ty, value) = (change(ty, 0), change(value, 0));
                Term::Let { binder: binder.clone(), ty, value, body: change(body, 1) }
            }
            Term::Case(mode, scrutinee, branches) => {
                let scrutinee = change(scrutinee, 0);
                Term::Case(
                    *mode,
                    scrutinee,
                    branches.iter().map(|it| it.map_body(change)).collect(),
                )
            }
            Term::CaseSize(size, variable, body) => {
                Term::CaseSize(size.clone(), *variable, change(body, 0))
            }
            Term::Annotated(term, ty) => Term::Annotated(change(term, 0), change(ty, 0)),
            Term::At(span, term) => Term::At(*span, change(term, 0)),
            Term::Meta(meta, shared, terms) => {
                Term::Meta(*meta, *shared, terms.iter().map(|it| change(it, 0)).collect())
            }
        })
    }
}

impl Clause {
    pub fn map_body(&self, change: &mut impl FnMut(&Rc<Term>, u32) -> Rc<Term>) -> Clause {
        let body = self.body.as_ref().map(|body| change(body, self.width()));
        Clause { span: self.span, patterns: self.patterns.clone(), body }
    }
}
