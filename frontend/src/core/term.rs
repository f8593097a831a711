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
}

/// The binder of a Pi or Sigma type.
#[derive(Clone, Debug)]
pub struct Domain {
    pub name: Rc<str>,
    pub polarity: Polarity,
    /// Written in braces: it takes no pattern in the source.
    pub is_hidden: bool,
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
