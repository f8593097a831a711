//! Checked terms.

use std::rc::Rc;

use num_bigint::BigUint;

use super::{ConstructorId, DataId, Field, FunctionId, Match, Polarity};

/// A variable, counted outwards from its use: 0 is the nearest binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Index(pub u32);

/// Whether an argument exists at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Kept,
    /// Parametric, or a size.
    Erased,
    /// A size below a strict bound, `[j < i]`. It is erased too, but a function of it is the delay
    /// in coinductive data. By subtyping, a `Bounded` argument may meet an `Erased` binder.
    Bounded,
}

impl Mode {
    pub fn is_kept(self) -> bool {
        self == Mode::Kept
    }

    /// Whether an argument and a binder agree. Eta can pair any two, and such a pair does not reduce.
    pub(crate) fn meets(self, other: Mode) -> bool {
        self.is_kept() == other.is_kept()
    }
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Rc<str>,
    pub mode: Mode,
}

#[derive(Debug)]
pub enum Term {
    Variable(Index),
    /// A `fun`, a `cofun` or a global `let`.
    Function(FunctionId),
    Lambda(Binder, Rc<Term>),
    Apply(Rc<Term>, Mode, Rc<Term>),
    /// The value, then the body.
    Let(Binder, Rc<Term>, Rc<Term>),
    /// A constructor with all its arguments, erased ones too, and without its type's parameters.
    Construct(ConstructorId, Vec<Rc<Term>>),
    /// A value of a number-like type. Its constructors' erased arguments are left unknown.
    Numeral(DataId, BigUint),
    /// The mode is that of the first component.
    Pair(Mode, Rc<Term>, Rc<Term>),
    /// `record { ... }`, with an entry for each argument of the constructor. Forced and omitted
    /// ones are `None`.
    Record(ConstructorId, Vec<Option<Rc<Term>>>),
    Project(Rc<Term>, Field),
    /// The mode is that of the scrutinee: a size is erased.
    Case(Mode, Rc<Term>, Rc<Match>),
    /// A corecursive call into unsized codata, which must not run until its result is matched.
    Guarded(Rc<Term>),
    Type(Type),
    Size(Size),
}

/// Terms that are types. Their parts never run.
#[derive(Debug)]
pub enum Type {
    Data(DataId),
    Pi(Domain, Rc<Term>),
    Sigma(Domain, Rc<Term>),
    /// The value, then its type.
    Singleton(Rc<Term>, Rc<Term>),
    Set(Rc<Term>),
    CoSet(Rc<Term>),
    /// The sizes below a bound. `Size` is `<= #`.
    Below {
        is_strict: bool,
        bound: Rc<Term>,
    },
    /// `|a, b| -> B`
    Measured(Vec<Rc<Term>>, Rc<Term>),
    /// `|a| < |b| -> B`, or `<=`. A bound takes no argument.
    Bounded {
        left: Vec<Rc<Term>>,
        is_strict: bool,
        right: Vec<Rc<Term>>,
        body: Rc<Term>,
    },
    /// The sort of `Size`, and of functions into it from `Set a`. It has no syntax.
    Sizes(Rc<Term>),
    /// The sort of a type that lies in no `Set a`, such as `[i : Size] -> Set i`. It has no syntax.
    Large,
    /// Something erased that the checker cannot name. It stands only inside types.
    Unknown,
}

/// The binder of a Pi or Sigma type.
#[derive(Clone, Debug)]
pub struct Domain {
    pub name: Rc<str>,
    pub polarity: Polarity,
    /// Written in braces: it takes no pattern in the source.
    pub is_hidden: bool,
    /// A size that a universe level depends on, so it is never `#`.
    pub is_level: bool,
    pub ty: Rc<Term>,
}

/// Terms that are sizes. Their parts never run.
#[derive(Debug)]
pub enum Size {
    Constant(BigUint),
    Infinity,
    Successor(Rc<Term>),
    Plus(Rc<Term>, Rc<Term>),
    Times(BigUint, Rc<Term>),
    Max(Vec<Rc<Term>>),
    /// An unsolved `_`. None is left in a checked program.
    Hole(u32),
}

impl Term {
    /// Calls `visit` on each immediate subterm, with the number of binders that it lies under.
    pub fn for_each_child(&self, visit: &mut dyn FnMut(&Term, u32)) {
        let mut all = |terms: &[Rc<Term>]| terms.iter().for_each(|term| visit(term, 0));
        match self {
            Term::Variable(_) | Term::Function(_) | Term::Numeral(..) => {}
            Term::Type(Type::Data(_) | Type::Large | Type::Unknown) => {}
            Term::Size(Size::Constant(_) | Size::Infinity | Size::Hole(_)) => {}
            Term::Lambda(_, body) => visit(body, 1),
            Term::Project(only, _)
            | Term::Guarded(only)
            | Term::Type(Type::Set(only) | Type::CoSet(only) | Type::Sizes(only))
            | Term::Type(Type::Below { bound: only, .. })
            | Term::Size(Size::Successor(only) | Size::Times(_, only)) => visit(only, 0),
            Term::Apply(first, _, second)
            | Term::Pair(_, first, second)
            | Term::Type(Type::Singleton(first, second))
            | Term::Size(Size::Plus(first, second)) => {
                visit(first, 0);
                visit(second, 0);
            }
            Term::Let(_, first, body)
            | Term::Type(Type::Pi(Domain { ty: first, .. }, body))
            | Term::Type(Type::Sigma(Domain { ty: first, .. }, body)) => {
                visit(first, 0);
                visit(body, 1);
            }
            Term::Construct(_, terms) | Term::Size(Size::Max(terms)) => all(terms),
            Term::Record(_, fields) => fields.iter().flatten().for_each(|term| visit(term, 0)),
            Term::Type(Type::Measured(sizes, body)) => {
                all(sizes);
                visit(body, 0);
            }
            Term::Type(Type::Bounded { left, right, body, .. }) => {
                all(left);
                all(right);
                visit(body, 0);
            }
            Term::Case(_, scrutinee, branches) => {
                visit(scrutinee, 0);
                for clause in &branches.clauses {
                    if let Some(body) = &clause.body {
                        visit(body, clause.variable_names().len() as u32);
                    }
                }
            }
        }
    }

    /// Whether `holds` of each immediate subterm, with the number of binders that it lies under.
    pub(crate) fn all_children(&self, mut holds: impl FnMut(&Term, u32) -> bool) -> bool {
        let mut all = true;
        self.for_each_child(&mut |child, binders| all = all && holds(child, binders));
        all
    }

    /// The binders of a chain of Pi types, and what follows them.
    pub(crate) fn telescope(&self) -> (Vec<&Domain>, &Term) {
        let (mut binders, mut rest) = (Vec::new(), self);
        while let Term::Type(Type::Pi(domain, body)) = rest {
            binders.push(domain);
            rest = body;
        }
        (binders, rest)
    }

    /// Whether this size is made without calling a function.
    pub(crate) fn is_arithmetic(&self) -> bool {
        matches!(self, Term::Variable(_) | Term::Size(_))
            && self.all_children(|child, _| child.is_arithmetic())
    }

    /// The head of a chain of applications, and its arguments in order.
    pub(crate) fn application(&self) -> (&Term, Vec<&Rc<Term>>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Term::Apply(function, _, argument) = head {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// Whether the variable with this index occurs.
    pub(crate) fn mentions(&self, index: u32) -> bool {
        matches!(self, Term::Variable(Index(it)) if *it == index)
            || !self.all_children(|child, binders| !child.mentions(index + binders))
    }
}
