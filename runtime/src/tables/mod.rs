//! What the code generator tells the runtime about a program.
//!
//! Code is named by its place in [`Program::code`](crate::layout::Program::code), so that the
//! tables are plain bytes, which need no relocation.

mod wire;

use alloc::string::String;
use alloc::vec::Vec;

pub use wire::Wire;
use wire::wire;

/// Everything but what the collector needs.
#[derive(Debug, Default, PartialEq)]
pub struct Interface {
    pub constructors: Vec<Constructor>,
    /// By constructor.
    pub representations: Vec<Representation>,
    /// For the tag of a cell or the mark of a packed constructor, the only one that can be shown.
    pub shown_marks: Vec<(u64, u32)>,
    pub evals: Vec<Eval>,
    pub main: Option<Main>,
    /// Grammars for the arguments of `main`.
    pub inputs: Vec<Input>,
    pub messages: Vec<String>,
    /// The runs of arithmetic that generated code hands over when it meets a big number.
    pub calculations: Vec<Vec<Step>>,
}

#[derive(Debug, PartialEq)]
pub struct Constructor {
    pub name: String,
    pub notation: Notation,
    pub is_coinductive: bool,
    pub fields: Vec<Field>,
}

impl Constructor {
    /// The fields that are shown and read, with their positions.
    pub(crate) fn shown_fields(&self) -> impl DoubleEndedIterator<Item = (usize, Field)> {
        self.fields.iter().copied().enumerate().filter(|&(_, field)| field != Field::Hidden)
    }
}

/// Which of the forms of a [`Value`](crate::layout::Value) a constructor takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Representation {
    #[default]
    Nullary,
    /// A field that does not fit, if there can be one, goes into an object with the general tag.
    Packed {
        mark: u64,
        may_be_boxed: bool,
    },
    Cell {
        tag: u64,
    },
    Headed {
        tag: u64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Named,
    Pair,
    /// Of a type that is made of constructors, but written in decimal.
    Zero,
    Successor,
    /// The rest are `Std`'s: `[1, 2]`, or `"ab"` if the elements are characters.
    Nil,
    Cons,
    /// `'c'`
    Character,
    /// `3`
    Integer,
    /// `-3`, whose field is 2.
    NegativeInteger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Plain,
    /// Holds a memo of its value.
    Memo,
    Hidden,
}

#[derive(Debug, PartialEq)]
pub struct Eval {
    pub name: String,
    pub code: u32,
    /// The [`Node`] of the evals after this one, and of `main`.
    pub later: u32,
}

#[derive(Debug, PartialEq)]
pub struct Main {
    pub code: u32,
    pub parameters: Vec<Parameter>,
    pub returns_sequence: bool,
    /// It is a machine that asks for effects, and its parameters are its state and an answer.
    pub has_effects: bool,
}

#[derive(Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub ty: String,
    pub input: u32,
}

/// A grammar for the values of one type. It names others by their place in [`Interface::inputs`].
#[derive(Debug, PartialEq)]
pub enum Input {
    /// `unary` has the zero and the successor of a number that is made of constructors.
    Number {
        below: Option<u64>,
        unary: Option<(u32, u32)>,
    },
    /// The possible constructors, each with the grammars of its shown fields.
    Data {
        alternatives: Vec<(u32, Vec<u32>)>,
    },
    Delayed {
        inner: u32,
    },
    Dummy,
    Unreadable,
}

/// One operation on two scratch words. Its result goes to the next free one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub operator: Operator,
    pub left: u32,
    pub right: u32,
    /// It only goes into dividends, and so need not be computed if their quotients can be estimated.
    pub is_deferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// On numbers that encode integers.
    Signed {
        operator: Signed,
    },
}

/// As in the IR, which also defines the encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Signed {
    Difference,
    Distance,
    Add,
    Subtract,
    Multiply,
    DivideTowardZero,
    DivideDown,
    DivideEuclidean,
}

/// Where the roots are.
#[derive(Debug, Default, PartialEq)]
pub struct RootMap {
    pub sites: Vec<Site>,
    /// Node 0 is empty.
    pub nodes: Vec<Node>,
}

/// A return address, or at offset 0 the code of a closure or a suspension.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    pub code: u32,
    pub offset: u32,
    /// The [`Node`] of the code that runs from here.
    pub node: u32,
    /// How many bytes below the frame pointer slot 0 is.
    pub depth: u32,
    /// The slots below this number are all roots.
    pub prefix: u32,
    /// The other slots that are roots.
    pub slots: Vec<u32>,
}

/// A piece of code in the graph of what can still lead to a constant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    /// The constant that this code computes. Once that has started, the successors do not count.
    pub constant: Option<u32>,
    pub successors: Vec<u32>,
}

wire!(struct Interface {
    constructors, representations, shown_marks, evals, main, inputs, messages, calculations
});
wire!(enum Representation {
    0 => Nullary {}, 1 => Packed { mark, may_be_boxed }, 2 => Cell { tag }, 3 => Headed { tag }
});
wire!(struct Constructor { name, notation, is_coinductive, fields });
wire!(enum Notation {
    0 => Named {}, 1 => Pair {}, 2 => Zero {}, 3 => Successor {},
    4 => Nil {}, 5 => Cons {}, 6 => Character {}, 7 => Integer {}, 8 => NegativeInteger {}
});
wire!(enum Field { 0 => Plain {}, 1 => Memo {}, 2 => Hidden {} });
wire!(struct Eval { name, code, later });
wire!(struct Main { code, parameters, returns_sequence, has_effects });
wire!(struct Parameter { name, ty, input });
wire!(enum Input {
    0 => Number { below, unary }, 1 => Data { alternatives }, 2 => Delayed { inner },
    3 => Dummy {}, 4 => Unreadable {}
});
wire!(struct Step { operator, left, right, is_deferred });
wire!(enum Operator {
    0 => Add {}, 1 => Subtract {}, 2 => Multiply {}, 3 => Divide {}, 4 => Remainder {},
    5 => Signed { operator }
});
wire!(enum Signed {
    0 => Difference {}, 1 => Distance {}, 2 => Add {}, 3 => Subtract {}, 4 => Multiply {},
    5 => DivideTowardZero {}, 6 => DivideDown {}, 7 => DivideEuclidean {}
});
wire!(struct RootMap { sites, nodes });
wire!(struct Site { code, offset, node, depth, prefix, slots });
wire!(struct Node { constant, successors });
