//! The core language: all that the kernel accepts.
//!
//! What can be ruled out by shape is. Sizes are not terms, so no type computes with one, and a
//! constructor lists only the indices of its target, so the target is always its own type.

use std::rc::Rc;

use num_bigint::BigUint;

pub type Name = Rc<str>;

/// A variable, of a term or a size, counted outwards from its use: 0 is the nearest binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Index(pub u32);

/// Functions are numbered in the order of the accepted blocks. So are data types, and constructors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId(pub u32);

/// A place in the source. The kernel only hands it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position(pub u32);

/// Declarations of one kind that may refer to each other. Their signatures may not.
#[derive(Clone, Debug)]
pub enum Block {
    Data(Vec<DataType>),
    Functions(Vec<Function>),
}

#[derive(Clone, Debug)]
pub struct DataType {
    pub name: Name,
    pub position: Position,
    pub kind: DataKind,
    pub parameters: Vec<Parameter>,
    /// The type of each index, under the parameters and the earlier indices.
    pub indices: Vec<(Name, Rc<Term>)>,
    /// The type lies in `Set level`.
    pub level: u32,
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataKind {
    Data,
    SizedData,
    SizedCodata,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    /// Marked `++`.
    pub is_positive: bool,
    pub ty: Rc<Term>,
}

/// It lies under its type's parameters and then, if the type is sized, under a size `i`. Its
/// target is that type at `$i`, those parameters and `indices`.
#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    pub position: Position,
    pub fields: Vec<Field>,
    /// Under the fields too.
    pub indices: Vec<Rc<Term>>,
}

/// An argument of a constructor. Its type lies under the earlier ones.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: Name,
    pub relevance: Relevance,
    pub ty: Rc<Term>,
}

/// A `fun` or a `cofun`. A global `let` is a `fun` with one clause.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub position: Position,
    pub is_cofun: bool,
    pub ty: Rc<Term>,
    /// All have the same number of patterns.
    pub clauses: Vec<Clause>,
}

/// A clause of a function, or a branch of `case` with its one pattern.
#[derive(Clone, Debug)]
pub struct Clause {
    pub position: Position,
    pub patterns: Vec<Pattern>,
    /// Absent when a pattern is absurd. It lies under what the patterns bind, left to right.
    pub body: Option<Rc<Term>>,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    /// Binds a term, or a size of the signature. Unification may solve a term, so a variable also
    /// stands for a dot pattern.
    Variable(Name),
    /// `x@p` binds `x`, and then what `p` binds.
    Named(Name, Box<Pattern>),
    /// `()` binds a term too.
    Absurd,
    /// For sized data of size `s`, the name is the `j` of `(s > j)`, and is bound before the
    /// fields. Other types have none: codata at `$s` or `#` has its fields at `s` or `#`.
    Constructor(ConstructorId, Option<Name>, Vec<Pattern>),
    /// For sized data of size `s`, the numeral `n` binds the size `j` of its zero: `j + n < s`.
    Numeral(DataId, BigUint, Option<Name>),
    /// `($ j)`, for a size in the signature of a `cofun`, binds `j`.
    Successor(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relevance {
    Kept,
    Erased,
}

/// Checking is bidirectional. `Lambda`, `Construct`, `Numeral`, `Case` and `CaseSize` need a type
/// from outside, which a `Let` can give them.
#[derive(Clone, Debug)]
pub enum Term {
    Variable(Index),
    Function(FunctionId),
    /// A type former, with its size if it is sized. It is applied to parameters, then indices.
    Data(DataId, Option<Size>),
    Set(u32),
    Pi(Name, Domain, Rc<Term>),
    Lambda(Name, Mode, Rc<Term>),
    Apply(Rc<Term>, Argument),
    /// With its size if its type is sized, all its fields, and no parameter.
    Construct(ConstructorId, Option<Size>, Vec<Rc<Term>>),
    /// In a sized type it has the size `s` of its zero, and the numeral `n` lies at `s + n + 1`.
    Numeral(DataId, BigUint, Option<Size>),
    Let {
        name: Name,
        relevance: Relevance,
        ty: Rc<Term>,
        value: Rc<Term>,
        body: Rc<Term>,
    },
    Case(Relevance, Rc<Term>, Rc<[Clause]>),
    /// `case i { ($ j) -> body }`, where the body lies under `j`. What the kernel finds out about it goes by its
    /// position.
    CaseSize(Position, Index, Name, Rc<Term>),
    /// Says where a term was written, and means that term.
    At(Position, Rc<Term>),
}

/// What a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Term(Relevance),
    Size,
}

#[derive(Clone, Debug)]
pub enum Domain {
    Term(Relevance, Rc<Term>),
    /// Only on the spine of a function's signature.
    Size,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Term(Relevance, Rc<Term>),
    Size(Size),
}

#[derive(Clone, Debug)]
pub enum Size {
    /// `#`
    Infinity,
    /// The maximum of one or more variables, each under so many `$`.
    Max(Vec<(Index, u32)>),
}
