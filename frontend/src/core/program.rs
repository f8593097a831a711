//! The declarations of a checked program.

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use cranelift_entity::EntityRef;

use super::{Binder, Match, Term};
use crate::source::{Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId(pub u32);

/// A kept argument of a constructor, by its position among all the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub constructor: ConstructorId,
    pub position: u32,
}

#[derive(Debug, Default)]
pub struct Program {
    pub sources: Rc<Sources>,
    pub functions: Vec<Function>,
    pub data_types: Vec<DataType>,
    pub constructors: Vec<Constructor>,
    /// The `eval let`s without parameters, in order.
    pub evals: Vec<FunctionId>,
    pub main: Option<Main>,
    pub forgotten: Forgotten,
}

/// What `check` and `fail` have declared. Nothing else refers to it, and it may be ill typed.
#[derive(Debug, Default)]
pub struct Forgotten {
    pub functions: BTreeSet<FunctionId>,
    pub data_types: BTreeSet<DataId>,
}

impl Program {
    /// The definitions that are part of the program, in order.
    pub fn function_ids(&self) -> impl Iterator<Item = FunctionId> {
        let all = (0..self.functions.len() as u32).map(FunctionId);
        all.filter(|id| !self.forgotten.functions.contains(id))
    }

    /// The same for data types.
    pub fn data_ids(&self) -> impl Iterator<Item = DataId> {
        let all = (0..self.data_types.len() as u32).map(DataId);
        all.filter(|id| !self.forgotten.data_types.contains(id))
    }

    /// Whether `main` is the machine of an `IO`, which is given its last state and an answer.
    pub fn has_effects(&self) -> bool {
        self.main.is_some() && self.standard_constructor("start").is_some()
    }

    pub(crate) fn standard_constructor(&self, name: &str) -> Option<ConstructorId> {
        let place = self.constructors.iter().position(|it| it.standard_name() == Some(name));
        place.map(ConstructorId::new)
    }
}

#[derive(Debug)]
pub struct Function {
    pub name: Rc<str>,
    pub span: Span,
    pub ty: Rc<Term>,
    pub is_cofun: bool,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// A `let`. Its parameters are lambdas.
    Term(Rc<Term>),
    /// A `fun` or `cofun`. A postulate has no clauses.
    Match(Rc<Match>),
}

#[derive(Debug)]
pub struct DataType {
    pub name: Rc<str>,
    /// A Pi type over the parameters and the indices.
    pub ty: Rc<Term>,
    pub is_coinductive: bool,
    pub constructors: Vec<ConstructorId>,
    /// Present when the type is number-like.
    pub number: Option<Number>,
}

/// The constructors of an inductive type that erases to the natural numbers.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub zero: ConstructorId,
    /// The successor's only kept argument.
    pub predecessor: Field,
}

#[derive(Debug)]
pub struct Constructor {
    pub name: Rc<str>,
    pub data: DataId,
    /// A Pi type over its data type's parameters, or over the variables of its parameter patterns,
    /// and then over its arguments.
    pub ty: Rc<Term>,
    /// Each is `Kept` or `Erased`.
    pub arguments: Vec<Binder>,
}

/// Starts the name of each constructor of `Std`, and of no other. The later stages know by those names
/// what is shown in a notation of its own, and what asks for an effect.
pub(crate) const STANDARD_PREFIX: &str = "Std.";

impl Constructor {
    pub(crate) fn standard_name(&self) -> Option<&str> {
        self.name.strip_prefix(STANDARD_PREFIX)
    }

    /// As values are written.
    pub(crate) fn short_name(&self) -> &str {
        self.standard_name().unwrap_or(&self.name)
    }
}

/// The function that a compiled program applies to its command line.
#[derive(Debug)]
pub struct Main {
    pub function: FunctionId,
    /// One for each binder of its type, erased ones too.
    pub parameters: Vec<Parameter>,
    /// The types that `parameters` refer to.
    pub inputs: Vec<Input>,
    /// Whether the result is a list or a stream, which `--lines` can print.
    pub returns_sequence: bool,
}

#[derive(Debug)]
pub struct Parameter {
    pub binder: Binder,
    /// The type in source syntax.
    pub ty: String,
    pub input: InputId,
}

/// A place in [`Main::inputs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InputId(pub u32);

/// The values that a type admits, as a grammar for reading them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// Any number, or those below a limit.
    Number { data: DataId, below: Option<u64> },
    /// The possible constructors, each with the types of its kept arguments.
    Data(Vec<(ConstructorId, Vec<InputId>)>),
    /// The first component is absent when it is erased.
    Pair(Option<InputId>, InputId),
    /// A function of a bounded size, written as its result.
    Delayed(InputId),
    /// A type or a size, written `_`.
    Type,
    /// A function, or a type that depends on other arguments: no text is such a value.
    Unreadable,
}

/// Makes an id the index of one of the program's lists, and a key for tables of further facts.
macro_rules! indexes {
    ($id:ident, $list:ident, $item:ty) => {
        impl EntityRef for $id {
            fn new(index: usize) -> $id {
                $id(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.index()]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$list[id.index()]
            }
        }
    };
}

indexes!(FunctionId, functions, Function);
indexes!(DataId, data_types, DataType);
indexes!(ConstructorId, constructors, Constructor);
