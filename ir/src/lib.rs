//! The untyped lambda IR: strict, in A-normal form, with join points and lifted lambdas.
//!
//! A value is a natural number of any size, a constructor with its fields, a function, a thunk,
//! or the dummy that stands for a type or a size in a kept position.
//!
//! Evaluation is put off in two ways, which differ in how far they run:
//!
//! - A [`Suspension::Thunk`] stands in for a coconstructor. [`Expr::Force`] runs thunks until it
//!   has one, and returns a value that is no thunk as it is. Once run, a thunk is
//!   indistinguishable from its value, so the collector may skip it.
//! - A [`Suspension::Memo`] is a function of no arguments that remembers its result. Applying it
//!   runs exactly one level, so the result may be anything, a thunk that must not run yet included.

mod analysis;
mod check;
mod graph;
mod indices;
mod interface;
pub mod interpret;
mod names;
mod print;
mod signed;
#[cfg(test)]
mod tests;
mod walk;

use std::rc::Rc;

use num_bigint::BigUint;

pub use check::{Violation, check, check_function};
pub use graph::CallGraph;
pub use interface::*;
pub use names::Names;
pub use signed::{Rounding, Signed};

/// A local variable. Each is bound once in its function, and is below its `variable_count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

/// A join point. Each is declared once in its function, and is below its `label_count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub u32);

/// Unique in the whole program, so that one untyped printer serves every type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId(pub u32);

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub constructors: Vec<Constructor>,
    pub functions: Vec<Function>,
    /// The values to print, in order: each a name and a function without parameters.
    pub evals: Vec<(Rc<str>, FunctionId)>,
    pub main: Option<Main>,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// For people and profilers. It need not be unique.
    pub name: Rc<str>,
    /// A constant has no parameters. Its first call runs the body, and later ones share the result.
    /// It is only ever called, never closed over or suspended.
    pub is_constant: bool,
    pub parameters: Vec<Var>,
    /// Bit *n* is set if parameter *n* is a number by its type. Erasure sets these for
    /// the arithmetic pass, which clears them: no other pass need keep them right.
    pub number_parameters: u64,
    /// How many values it returns. Only a function that is always called directly returns several.
    pub result_count: u32,
    pub body: Block,
    pub variable_count: u32,
    pub label_count: u32,
}

/// An operand, which takes no work to evaluate.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    Number(Rc<BigUint>),
    /// A constructor without fields.
    Constructor(ConstructorId),
    /// Applying it gives itself.
    Dummy,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub exit: Exit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Let(Var, Expr),
    /// A call of a function that returns several values.
    LetMany(Vec<Var>, FunctionId, Vec<Atom>),
    /// Declares a join point for the rest of the block. Its body sees the variables bound so far,
    /// and may jump to itself, which makes a loop.
    Join(Label, Vec<Var>, Block),
    /// Stores into a field that was built as `Dummy` and that nothing has read yet. This is how
    /// recursion under a constructor becomes a loop.
    Fill {
        object: Var,
        field: u32,
        value: Atom,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Atom(Atom),
    Arithmetic(Operator, Atom, Atom),
    /// A constructor with at least one field.
    Construct(ConstructorId, Vec<Atom>),
    /// A field of a value that is known to be built by this constructor.
    Field(Atom, ConstructorId, u32),
    /// A known function with exactly its arguments.
    Call(FunctionId, Vec<Atom>),
    /// A function value: a known function with its first arguments. Its arity is the number of
    /// parameters left, which may be 0.
    Closure(FunctionId, Vec<Atom>),
    /// A call, with all its arguments, that runs on demand and at most once.
    Suspend(Suspension, FunctionId, Vec<Atom>),
    /// Applies a function value or a memo of arity *n* to *k* arguments, where either may be 0.
    /// If *k* < *n* the result is a function value that waits for the rest. Otherwise it is called
    /// with the first *n*, and the result is applied to the rest, if there are any.
    Apply(Atom, Vec<Atom>),
    Force(Atom),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Suspension {
    Thunk,
    Memo,
}

/// Operations on natural numbers of any size. All are total, and none wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    /// Truncated at 0.
    Subtract,
    /// The left operand is known to be at least the right one.
    SubtractSmaller,
    Multiply,
    /// `a / 0` is 0.
    Divide,
    /// `a % 0` is `a`.
    Remainder,
    /// Only the optimiser makes these.
    Signed(Signed),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Less,
    /// Of the integers that the numbers encode: see [`Signed`].
    SignedLess,
}

/// How a block ends. A `Call` or an `Apply` in a `Tail` is a guaranteed tail call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Returns what the expression gives: one value, or all those of a called function.
    Tail(Expr),
    /// Returns several values.
    ReturnMany(Vec<Atom>),
    Jump(Label, Vec<Atom>),
    /// Compares two numbers, and takes the first block if the comparison holds.
    If(Comparison, Atom, Atom, Box<Block>, Box<Block>),
    /// Branches on the constructor of a value that is no thunk. Without a default, the branches
    /// cover every constructor that can arrive.
    Switch(Atom, Vec<(ConstructorId, Block)>, Option<Box<Block>>),
    /// Stops the program with status 1 and this message, such as a missing clause and its position.
    Fail(Rc<str>),
}
