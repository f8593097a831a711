//! What a compiled program must know to show its values and to read its arguments.

use std::rc::Rc;

use super::{ConstructorId, FunctionId, Program};

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Rc<str>,
    /// The constructors of one type have consecutive ids: this is the range of them.
    pub siblings: std::ops::Range<u32>,
    pub notation: Notation,
    /// Showing it uses up one level of `--depth`, and a thunk may stand in for it.
    pub is_coinductive: bool,
    pub fields: Vec<FieldKind>,
}

impl FieldKind {
    /// Whether it holds its value, and is shown.
    pub fn is_plain(self) -> bool {
        !matches!(self, FieldKind::Memo | FieldKind::Hidden)
    }
}

impl Constructor {
    /// Its name in `Std`, if it comes from there. Some of those have a notation, or ask for an effect.
    pub fn standard_name(&self) -> Option<&str> {
        self.name.strip_prefix("Std.")
    }
}

impl Program {
    /// Whether `main` is the machine of an `IO`. It is then called again and again, on its own last
    /// result and an answer.
    pub fn has_effects(&self) -> bool {
        matches!(self.main.as_ref().and_then(|main| main.inputs.first()), Some(Input::Data(states))
            if states.iter().any(|state| self[state.0].standard_name() == Some("start")))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `cons 1 nil`
    Named,
    /// `(1, 2)`, or just the second component when the first is hidden.
    Pair,
    /// Under `--no-erase`, a number-like type with erased arguments is made of constructors, and
    /// is still shown and read in decimal.
    Zero,
    Successor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    Plain,
    /// Holds a memo of its value, because copatterns or `record` define such fields somewhere.
    Memo,
    /// An erased argument that `--no-erase` keeps. It is not shown, and is read as the dummy.
    Hidden,
    /// Plain, and a number by its declared type.
    Number,
    /// Plain, and declared to be of the inductive type that holds it.
    Recursive,
}

#[derive(Clone, Debug)]
pub struct Main {
    /// Takes exactly one argument for each of `parameters`.
    pub function: FunctionId,
    pub parameters: Vec<Parameter>,
    pub inputs: Vec<Input>,
    /// Whether the result is a list or a stream, which `--lines` can print.
    pub returns_sequence: bool,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Rc<str>,
    /// The type in source syntax, for `--help`.
    pub ty: Rc<str>,
    pub input: InputId,
}

/// A place in [`Main::inputs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InputId(pub u32);

/// A grammar for reading the values of one type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A number, perhaps below a limit. `unary` has the zero and the successor to build it from,
    /// where it is not a machine number.
    Number {
        below: Option<u64>,
        unary: Option<(ConstructorId, ConstructorId)>,
    },
    /// The possible constructors, pairs included, each with the types of its shown fields.
    Data(Vec<(ConstructorId, Vec<InputId>)>),
    /// A memo of a value.
    Delayed(InputId),
    /// `_`
    Dummy,
    Unreadable,
}
