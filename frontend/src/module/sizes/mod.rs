//! Size inference. It only guesses: the kernel checks what it finds as if it had been written.
//!
//! 1. `signature` gives each sized type of a signature a variable, `#`, or a *slot*: a size that
//!    depends on what the body does.
//! 2. Type checking gives every other size a metavariable, and subtyping records inequations
//!    between them in `constraints`. Nothing fails there, so no type error is about a size.
//! 3. `solve` finds the least solution of a function's inequations, for given slots.
//! 4. `guess` searches for the best slots of a block, and `resolve` writes the sizes in.
//!
//! The constraints are those of CIC^ (Barthe, Grégoire and Pastawski, LPAR 2006), with the bounded
//! patterns `(i > j)` in place of its fixed points, and with slots in place of its written stars.

mod constraints;
mod guess;
mod resolve;
mod signature;
mod solve;

use std::rc::Rc;

use cranelift_entity::{EntityRef, entity_impl};

pub use constraints::{Call, Constraints, Inequation, Origin, SizeScope};
pub use guess::{Guess, Member, Splits};
pub use signature::{Signature, Slot};
pub use solve::Solution;

/// A size that a signature or a pattern binds. They are numbered in each function, starting with
/// those of its signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SizeVariable(u32);
entity_impl!(SizeVariable);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SizeMeta(u32);
entity_impl!(SizeMeta);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Size {
    Infinity,
    /// Left out in the source. It means `#` unless inference replaces it.
    Omitted,
    /// Under so many `$`.
    Variable(SizeVariable, u32),
    Meta(SizeMeta, u32),
    Max(Rc<[Size]>),
}

impl Size {
    pub fn variable(index: usize) -> Size {
        Size::Variable(SizeVariable::new(index), 0)
    }

    pub fn is_infinite(&self) -> bool {
        matches!(self, Size::Infinity | Size::Omitted)
    }

    pub fn max(sizes: impl IntoIterator<Item = Size>) -> Size {
        let mut members = Vec::new();
        for size in sizes {
            members.extend_from_slice(size.members());
        }
        match &members[..] {
            _ if members.is_empty() || members.iter().any(Size::is_infinite) => Size::Infinity,
            [only] => only.clone(),
            _ => Size::Max(members.into()),
        }
    }

    /// The sizes whose maximum it is.
    pub fn members(&self) -> &[Size] {
        match self {
            Size::Max(members) => members,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn plus(&self, successors: u32) -> Size {
        match self {
            Size::Infinity | Size::Omitted => self.clone(),
            Size::Variable(variable, offset) => Size::Variable(*variable, offset + successors),
            Size::Meta(meta, offset) => Size::Meta(*meta, offset + successors),
            Size::Max(members) => Size::Max(members.iter().map(|it| it.plus(successors)).collect()),
        }
    }

    /// The `s` of `$s`, if that is evident.
    pub fn predecessor(&self) -> Option<Size> {
        Some(match self {
            Size::Infinity | Size::Omitted => Size::Infinity,
            Size::Variable(variable, offset) => Size::Variable(*variable, offset.checked_sub(1)?),
            Size::Meta(meta, offset) => Size::Meta(*meta, offset.checked_sub(1)?),
            Size::Max(members) => {
                Size::Max(members.iter().map(Size::predecessor).collect::<Option<_>>()?)
            }
        })
    }

    pub fn substitute(&self, value: &impl Fn(SizeVariable) -> Size) -> Size {
        match self {
            Size::Variable(variable, offset) => value(*variable).plus(*offset),
            Size::Max(members) => Size::max(members.iter().map(|it| it.substitute(value))),
            _ => self.clone(),
        }
    }

    /// Gives the first variables these values, and the others `#`.
    pub fn instantiate(&self, values: &[Size]) -> Size {
        self.substitute(&|variable| values.get(variable.index()).cloned().unwrap_or(Size::Infinity))
    }
}
