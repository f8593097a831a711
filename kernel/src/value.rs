//! Values: terms whose variables have been looked up and whose erased arguments are gone.
//!
//! They live in an arena that lasts for one block. A variable is known by its identity, so a value
//! means the same under any number of binders, and nothing is ever shifted or substituted.

use std::cell::Cell;

use bumpalo::Bump;
use num_bigint::BigUint;

use crate::error::{Flaw, Result};
use crate::sizes::{Bound, Ordinal};
use crate::syntax::{
    Clause, ConstructorId, DataId, FunctionId, Index, Mode, Name, Relevance, Term,
};

pub type Value<'a> = &'a Node<'a>;

pub enum Node<'a> {
    /// A term that is evaluated when it is first looked at.
    Thunk(Closure<'a>, Cell<Option<Value<'a>>>),
    /// It stays folded until its result is needed, and then remembers that.
    Call(Head<'a>, &'a [Value<'a>], Cell<Unfolding<'a>>),
    /// A type without a size is at `#`.
    Data(DataId, Ordinal<'a>, &'a [Value<'a>]),
    Set(u32),
    Pi(Binder<'a>, Closure<'a>),
    Lambda(Mode, Closure<'a>),
    Construct(ConstructorId, &'a [Value<'a>]),
    Numeral(Numeral<'a>),
    Size(Ordinal<'a>),
    /// What stands in place of an erased argument, and of the type of a size.
    Blank,
}

#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub name: &'a Name,
    pub mode: Mode,
    pub domain: Value<'a>,
}

#[derive(Clone, Copy)]
pub enum Head<'a> {
    Variable(&'a Variable<'a>),
    Function(FunctionId),
    Case(&'a Case<'a>),
}

pub struct Case<'a> {
    pub scrutinee: Value<'a>,
    pub environment: Environment<'a>,
    pub branches: &'a [Clause],
}

#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub environment: Environment<'a>,
    pub body: &'a Term,
}

/// An unknown term or size.
pub struct Variable<'a> {
    /// Greater for a younger variable.
    pub id: u64,
    /// What a match has shown it to be, for as long as the match is in scope.
    pub solution: Cell<Option<Value<'a>>>,
    /// What a size is known to lie below.
    pub bound: Option<Bound<'a>>,
}

impl PartialEq for Variable<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// What a call was found to do, and under which solutions.
#[derive(Clone, Copy)]
pub enum Unfolding<'a> {
    Unknown,
    Stuck(Moment),
    To(Value<'a>, Moment),
}

/// Names a stack of solutions, by its height and by a serial number that no other top has had.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Moment {
    pub height: usize,
    pub serial: u64,
}

/// The number `written - peeled`, so that taking a predecessor costs nothing.
#[derive(Clone, Copy)]
pub struct Numeral<'a> {
    pub data: DataId,
    pub written: &'a BigUint,
    pub peeled: u64,
}

impl<'a> Numeral<'a> {
    pub fn new(data: DataId, written: &'a BigUint) -> Self {
        Numeral { data, written, peeled: 0 }
    }

    pub fn predecessor(self) -> Option<Self> {
        let is_zero = u64::try_from(self.written) == Ok(self.peeled);
        (!is_zero).then_some(Numeral { peeled: self.peeled + 1, ..self })
    }
}

impl<'a> Node<'a> {
    pub fn as_variable(&self) -> Option<&'a Variable<'a>> {
        match *self {
            Node::Call(Head::Variable(variable), [], _) => Some(variable),
            _ => None,
        }
    }

    /// A blank goes only where an erased argument is due, and nothing else does.
    pub fn suits(&self, mode: Mode) -> bool {
        matches!(self, Node::Blank) != (mode == Mode::Term(Relevance::Kept))
    }

    /// Equal for two values only if they are one value.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

/// The values of the variables in scope: a shared list with shortcuts, so that extending it takes
/// constant time and a look-up logarithmic time (Myers, "An applicative random-access stack").
#[derive(Clone, Copy, Default)]
pub struct Environment<'a>(Option<&'a Link<'a>>);

struct Link<'a> {
    value: Value<'a>,
    length: usize,
    previous: Environment<'a>,
    shortcut: Environment<'a>,
}

impl<'a> Environment<'a> {
    fn len(self) -> usize {
        self.0.map_or(0, |link| link.length)
    }

    fn shortcut(self) -> Self {
        self.0.map_or(self, |link| link.shortcut)
    }

    pub fn with(self, value: Value<'a>, arena: &'a Bump) -> Self {
        let (near, far) = (self.shortcut(), self.shortcut().shortcut());
        let shortcut = if self.len() - near.len() == near.len() - far.len() { far } else { self };
        let link = Link { value, length: self.len() + 1, previous: self, shortcut };
        Environment(Some(arena.alloc(link)))
    }

    pub fn get(mut self, index: Index) -> Result<Value<'a>> {
        let length = self.len().saturating_sub(index.0 as usize);
        while let Some(link) = self.0 {
            if link.length == length {
                return Ok(link.value);
            }
            self = if link.shortcut.len() >= length { link.shortcut } else { link.previous };
        }
        Err(Flaw::Unbound.into())
    }
}
