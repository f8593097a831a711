//! The language that is elaborated: the concrete syntax without its notation.
//!
//! Operators become applications, `if` and patterns in binders become `case`, and lists and `do`
//! become what they abbreviate. Forms that only classic files have are refused here.

mod declaration;
mod expression;
mod lambda;
mod operators;
mod pattern;

use std::rc::Rc;

use miniagdac_kernel::syntax::DataKind;
use num_bigint::BigUint;

use super::Result;
use super::messages::ScopeError;
use super::scope::Scope;
use super::standard::Known;
use crate::source::Span;
pub use crate::syntax::cst::{Name, Path};
pub use lambda::eta_expansion;
pub use operators::pipe;
pub use pattern::of_number;

/// Fixities and constructors decide how notation is read, so this needs the names in scope.
#[derive(Clone, Copy)]
pub struct Desugarer<'a> {
    pub scope: &'a Scope,
    /// For an editor: a faulty expression becomes a hole, and a faulty clause is left out.
    pub is_tolerant: bool,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Name(Path),
    Numeral(BigUint),
    String(Rc<str>),
    /// `_`
    Wildcard,
    Hole(Option<Rc<str>>),
    Apply(Rc<Expr>, Vec<Argument<Rc<Expr>>>),
    Lambda(Argument<Name>, Rc<Expr>),
    Pair(Rc<Expr>, Rc<Expr>),
    Let {
        name: Name,
        is_erased: bool,
        ty: Option<Rc<Expr>>,
        value: Rc<Expr>,
        body: Rc<Expr>,
    },
    Case {
        scrutinee: Rc<Expr>,
        ty: Option<Rc<Expr>>,
        branches: Rc<[Clause]>,
    },
    /// The result is no `Pi` itself.
    Pi(Vec<Group>, Rc<Expr>),
    Sigma(Group, Rc<Expr>),
    Set(u32),
    SizeType,
    Infinity,
    Successor(Rc<Expr>),
}

impl Expr {
    /// Whether a name outside its types passes the test, whatever binds that name.
    pub fn names_any(&self, test: &mut dyn FnMut(&Path) -> bool) -> bool {
        match &self.kind {
            ExprKind::Name(path) => test(path),
            ExprKind::Apply(head, arguments) => {
                head.names_any(test) || arguments.iter().any(|it| it.value.names_any(test))
            }
            ExprKind::Lambda(_, body) => body.names_any(test),
            ExprKind::Pair(first, second) | ExprKind::Let { value: first, body: second, .. } => {
                first.names_any(test) || second.names_any(test)
            }
            ExprKind::Case { scrutinee, branches, .. } => {
                let mut bodies = branches.iter().flat_map(|it| &it.body);
                scrutinee.names_any(test) || bodies.any(|it| it.names_any(test))
            }
            _ => false,
        }
    }
}

#[derive(Clone)]
pub struct Argument<T> {
    pub is_hidden: bool,
    pub value: T,
}

/// `(x, y : A)`. An anonymous domain has the one name `_`.
#[derive(Clone)]
pub struct Group {
    pub names: Vec<Name>,
    pub mark: Mark,
    pub ty: Rc<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Plain,
    Hidden,
    Erased,
    /// `++`, on a parameter of a data type.
    Positive,
}

#[derive(Clone)]
pub struct Clause {
    pub patterns: Vec<Argument<Pattern>>,
    pub body: Option<Rc<Expr>>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum PatternKind {
    /// Also `_`.
    Variable(Rc<str>),
    Constructor(Path, Vec<Argument<Pattern>>),
    Numeral(BigUint),
    Pair(Box<[Pattern; 2]>),
    Named(Rc<str>, Box<Pattern>),
    Dot(Rc<Expr>),
    Absurd,
    /// `(s > j)`
    Below(Rc<Expr>, Rc<str>),
    /// `($ j)`
    Successor(Rc<str>),
}

pub struct Data {
    pub name: Name,
    pub kind: DataKind,
    pub parameters: Vec<Group>,
    pub signature: Option<Rc<Expr>>,
    pub constructors: Vec<Constructor>,
    pub fields: Vec<Name>,
}

pub struct Constructor {
    pub is_private: bool,
    pub name: Name,
    pub arguments: Vec<Group>,
    pub target: Option<Rc<Expr>>,
}

/// A `fun`, a `cofun` or a global `let`, whose parameters have become patterns.
pub struct Function {
    pub name: Name,
    pub keyword: Keyword,
    pub parameters: Vec<Group>,
    /// Only a `let` may leave it out.
    pub result: Option<Rc<Expr>>,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Fun,
    Cofun,
    Let,
    /// One without parameters, whose value is printed.
    EvalLet,
}

impl Keyword {
    pub fn is_recursive(self) -> bool {
        matches!(self, Keyword::Fun | Keyword::Cofun)
    }
}

/// The qualifier of a constructor that notation stands for. Any module in scope may have it.
pub const ANY_MODULE: &str = "";

/// The qualifier of a name of `Std` that notation stands for. It need not be in scope.
pub const STANDARD: &str = " ";

/// The name of what nothing refers to.
pub const ANONYMOUS: &str = "_";

fn expr(kind: ExprKind, span: Span) -> Rc<Expr> {
    Rc::new(Expr { kind, span })
}

fn path(text: impl Into<Rc<str>>, span: Span) -> Path {
    Path { qualifier: None, text: text.into(), span }
}

/// `cons`, `nil`, `true` or `false`, as notation means them.
fn notation(text: &str, span: Span) -> Path {
    Path { qualifier: Some(ANY_MODULE.into()), ..path(text, span) }
}

pub fn standard(known: Known, span: Span) -> Path {
    Path { qualifier: Some(STANDARD.into()), ..path(known.name(), span) }
}

/// The constructor of `-n`, and its field.
fn negative(number: &BigUint) -> (Known, BigUint) {
    match number.bits() {
        0 => (Known::ToInt, number.clone()),
        _ => (Known::NegSucc, number - 1u8),
    }
}

fn visible<T>(value: T) -> Argument<T> {
    Argument { is_hidden: false, value }
}

pub fn only_classic<T>(form: &str, span: Span) -> Result<T> {
    Err(ScopeError::OnlyClassic { form }.at(span).into())
}
