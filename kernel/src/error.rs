//! Why a block is refused. Faults are data: the front end words them.

use crate::syntax::{DataId, Name, Pattern, Position};

#[derive(Clone, Debug)]
pub struct Error {
    /// That of the innermost term, clause, constructor or declaration that has one.
    pub position: Position,
    pub fault: Fault,
}

#[derive(Clone, Debug)]
pub enum Fault {
    /// No elaborator should produce this.
    Malformed(Flaw),
    /// The block needs more steps or stack than it may have.
    OutOfBudget,
    /// The block's values need more memory than they may have.
    OutOfMemory,

    /// A term that is used as a type is none.
    NotAType,
    /// An application, a lambda or a pattern meets a type that is no function type of its mode.
    NotAFunction,
    /// The type of a term is no subtype of the one that is expected.
    Mismatch,
    /// The same, because of a size.
    SizeMismatch,
    /// The same, because `Set found` is no subtype of `Set limit`.
    LevelMismatch { found: u32, limit: u32 },
    /// A size is bound, but not on the spine of a function's signature.
    MisplacedSizeBinder,
    /// A constructor or a numeral, as a term or a pattern, meets a type other than its own.
    NotOfType { data: Name },
    /// The type has no numerals.
    NotANumber { data: DataId },
    /// An erased variable is needed at run time.
    ErasedVariable { name: Name },

    /// The indices of the constructor clash with those of the type.
    ImpossiblePattern { constructor: Name },
    /// An index of the constructor is neither unified with the type's nor convertible with it.
    UnsolvedEquation { constructor: Name },
    /// The type of `()` may have this constructor, or else is no data type.
    NotEmpty { constructor: Option<Name> },
    /// An erased value is matched against `constructor`, but might be `rival`.
    ErasedMatch { constructor: Name, rival: Name },
    /// Codata is matched at a size that is neither `$s` nor `#`.
    CodataNotAtSuccessor { constructor: Name },
    /// `($ j)` or `case i` in a `fun`, or `case i` in a type or an erased term.
    SuccessorOutsideCofun,
    /// Under `($ j)` or `case i`, the result is not evidently codata at `size`, and at it only.
    ResultNotCodata { size: Name },
    /// Under `($ j)` or `case i`, the type of `variable` is not antitone in `size`.
    NotAntitone { size: Name, variable: Name },
    /// No clause of `function`, or else no branch of a `case`, takes these. Wildcards are `_`.
    MissingCase { function: Option<Name>, patterns: Vec<Pattern> },

    /// The type of `field` lies in `Set level`, and the data type in `Set limit`.
    FieldTooLarge { constructor: Name, field: Name, level: u32, limit: u32 },
    /// `culprit`, a type of the block or a `++` parameter, is not strictly positive in `field`.
    /// With no field, it occurs in an index of the target.
    NotPositive { constructor: Name, field: Option<Name>, culprit: Name },
    /// `data` occurs in `field` at parameters other than the constructor's own.
    OtherParameters { constructor: Name, field: Name, data: Name },
    /// A `++` parameter is no `Set n`, or occurs in the type of another parameter or an index.
    BadPositiveParameter { parameter: Name },
    /// A recursive occurrence is not at the constructor's size, another sized type is not at `#`,
    /// or the size occurs elsewhere. With no field, this is so in an index of the target.
    MisplacedSize { constructor: Name, field: Option<Name> },
    /// The types of one block are not all of one kind, or its functions not all `fun` or `cofun`.
    MixedBlock,

    /// These calls, each made by the callee of the one before, may repeat for ever.
    NonTermination { cycle: Vec<Call> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// A variable, function, data type or constructor that is not in scope.
    Unbound,
    /// A size stands for a term, or a term for a size.
    WrongSort,
    /// A size is missing, is given to what takes none, or is the maximum of nothing.
    WrongSize,
    /// The wrong number of fields, indices or patterns.
    WrongCount,
    /// A clause has both a body and an absurd pattern, or neither.
    WrongBody,
    /// A term that can only be checked stands where its type is not known.
    NeedsAType,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub caller: Name,
    pub callee: Name,
    pub position: Position,
}

/// The checker knows where it is, so a fault gets its position only as it leaves the kernel.
pub(crate) type Result<T> = std::result::Result<T, Box<Fault>>;

impl From<Flaw> for Box<Fault> {
    fn from(flaw: Flaw) -> Self {
        Box::new(Fault::Malformed(flaw))
    }
}

pub(crate) fn require(condition: bool, fault: impl FnOnce() -> Fault) -> Result<()> {
    if condition { Ok(()) } else { Err(fault().into()) }
}

pub(crate) fn well_formed(condition: bool, flaw: Flaw) -> Result<()> {
    require(condition, || Fault::Malformed(flaw))
}
