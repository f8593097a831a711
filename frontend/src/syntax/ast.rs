//! The abstract syntax of a classic file, which the checker reads.
//!
//! Each name is resolved, and the sugar is gone: pattern synonyms, `<|`, `|>`, parentheses,
//! telescopes on arrows and constructors, and several binders after one `\`.

use std::rc::Rc;

use num_bigint::BigUint;

pub use super::cst::Modifier;
use crate::core::Polarity;
use crate::source::Span;

/// Tells one binding occurrence, or one `_`, from all others in the program. Ids are dense, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(pub u32);

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
    pub id: NameId,
}

#[derive(Clone, Debug)]
pub struct Decl {
    pub kind: DeclKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum DeclKind {
    Data(Data),
    Function(Function),
    Let {
        is_eval: bool,
        definition: LetDefinition,
    },
    /// Nothing is left to check in it, since its uses are expanded.
    Synonym,
    /// The members are data types and functions only.
    Mutual(Vec<Decl>),
    Modified {
        modifier: Modifier,
        keyword: Span,
        decls: Vec<Decl>,
    },
    /// A declaration whose syntax or scope error has been reported. Its names stay in scope, but
    /// mean nothing, so that their uses cause no further messages.
    Broken,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: Name,
    pub is_sized: bool,
    /// `codata` or `record`.
    pub is_coinductive: bool,
    pub parameters: Vec<Binder>,
    pub signature: Option<Expr>,
    pub constructors: Vec<Constructor>,
    pub fields: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    /// The whole type. An omitted target is the data type at its parameters.
    pub ty: Expr,
    /// Set when the target's parameters are patterns. These variables then
    /// replace the declared parameters in `ty`.
    pub parameter_patterns: Option<ParameterPatterns>,
}

#[derive(Clone, Debug)]
pub struct ParameterPatterns {
    /// One for each parameter, of variables, constructors and pairs. The first occurrence of a
    /// variable is a `Variable`; a repeated one is a `Dot` of that `Local`.
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub is_cofun: bool,
    pub signature: Expr,
    pub clauses: Vec<Clause>,
}

/// A clause of a function, or a branch of a `case`, which has one pattern.
#[derive(Clone, Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Option<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct LetDefinition {
    pub name: Name,
    pub polarity: Option<Polarity>,
    pub parameters: Vec<Binder>,
    pub ty: Option<Expr>,
    pub value: Expr,
}

/// One bound variable. `(x, y : A)` makes two, which share `A`; an anonymous domain is named `_`.
#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Name,
    /// As written. Brackets and braces mean erased.
    pub polarity: Option<Polarity>,
    /// Written in braces: it takes no pattern.
    pub is_hidden: bool,
    /// For `j < a` and `j <= a` this is a `Below`.
    pub domain: Rc<Expr>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A variable, by its binder.
    Local(NameId),
    /// A data type, function or global `let`, by its declaration.
    Global(NameId),
    /// The expected type picks among the constructors of this name; `data` is the `D` of `D.c`.
    Constructor {
        data: Option<NameId>,
        text: Rc<str>,
    },
    /// A projection in prefix position.
    Projection(Rc<str>),
    /// A head, which is no `Apply` itself, and at least one argument or postfix projection.
    Apply(Box<Expr>, Vec<Argument>),
    Lambda(Name, Box<Expr>),
    Let(Box<LetDefinition>, Box<Expr>),
    Case {
        scrutinee: Box<Expr>,
        ty: Option<Box<Expr>>,
        branches: Vec<Clause>,
    },
    Pair(Box<Expr>, Box<Expr>),
    /// `p x = e` is stored as `p = \ x -> e`.
    Record(Vec<(Name, Expr)>),
    Pi(Box<Binder>, Box<Expr>),
    Sigma(Box<Binder>, Box<Expr>),
    /// `<e : A>`
    Singleton(Box<Expr>, Box<Expr>),
    /// `|a, b| -> B`
    Measured(Vec<Expr>, Box<Expr>),
    /// `|a| < |b| -> B`, or `<=`.
    Bounded {
        left: Vec<Expr>,
        is_strict: bool,
        right: Vec<Expr>,
        body: Box<Expr>,
    },
    Set(Option<Box<Expr>>),
    CoSet(Box<Expr>),
    Size,
    /// The domain `< a` or `<= a`.
    Below {
        is_strict: bool,
        bound: Box<Expr>,
    },
    /// A size, or a value of a number-like type.
    Numeral(BigUint),
    Infinity,
    Successor(Box<Expr>),
    Plus(Box<Expr>, Box<Expr>),
    /// `n * e`
    Times(BigUint, Box<Expr>),
    Max(Vec<Expr>),
    /// `_`, for a size.
    Hole(NameId),
    /// `?name`, where the name may be empty.
    Goal(Rc<str>),
    /// What is missing or unknown in a text that is being edited. Its error has been reported.
    Faulty,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Expr),
    Projection(Rc<str>, Span),
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// A variable; `_` is one that nothing refers to.
    Variable(Name),
    Constructor {
        is_dotted: bool,
        text: Rc<str>,
        arguments: Vec<Pattern>,
    },
    /// A copattern. It stands only among the patterns of a clause, never inside one.
    Projection(Rc<str>),
    Dot(Expr),
    Numeral(BigUint),
    Pair(Box<Pattern>, Box<Pattern>),
    /// `$p`
    Successor(Box<Pattern>),
    /// `(j < a)` or `(a > j)`
    Below {
        name: Name,
        bound: Expr,
    },
    Absurd,
}
