//! The concrete syntax tree: a file as it was written, in either dialect.
//!
//! Nothing is resolved or desugared. Parentheses, pipes and telescopes are nodes, and operators stay
//! in flat chains, since their fixity depends on what is in scope. A node's span runs from its first
//! token to its last, so each token of [`File::tokens`] belongs to the innermost node around it.
//!
//! The parser makes a form marked *classic* or *module* only in that dialect. Any tree, with its
//! chains, lists and blocks nested in any way, is within the nesting limit.

use std::rc::Rc;

use num_bigint::BigUint;

use super::lexer::Token;
use crate::core::Polarity;
use crate::source::Span;

#[derive(Debug)]
pub struct File {
    /// *Module*: the name in `module Data.Queue`, dots included.
    pub header: Option<Name>,
    pub imports: Vec<Import>,
    pub decls: Vec<Decl>,
    /// Only white space lies between these and the comments.
    pub tokens: Vec<Token>,
    pub comments: Vec<Token>,
}

/// `import Data.Queue as Q (Queue, push) public`
#[derive(Debug)]
pub struct Import {
    /// Dots included.
    pub module: Name,
    pub alias: Option<Name>,
    pub only: Option<Vec<Name>>,
    pub is_public: bool,
    pub span: Span,
}

/// A name, an operator, or the `_` of a binder.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

/// A use of a name. The qualifier of `Data.Queue.push` is `Data.Queue`.
#[derive(Clone, Debug)]
pub struct Path {
    pub qualifier: Option<Rc<str>>,
    pub text: Rc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Decl {
    pub kind: DeclKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum DeclKind {
    Data(Data),
    Function(Function),
    Let {
        is_eval: bool,
        definition: Definition,
    },
    /// `pattern name x y = p`
    Synonym {
        name: Name,
        parameters: Vec<Name>,
        pattern: Pattern,
    },
    Mutual(Vec<Decl>),
    /// A modifier, before one declaration or a block of them.
    Modified {
        modifier: Modifier,
        keyword: Span,
        is_block: bool,
        decls: Vec<Decl>,
    },
    /// *Module*
    Private {
        is_block: bool,
        decls: Vec<Decl>,
    },
    /// *Module*: `infixl 6 + = add`. The level is at most 9.
    Fixity {
        associativity: Associativity,
        level: u8,
        operator: Name,
        meaning: Path,
    },
    /// Text whose syntax error has been reported, with a guess at the names that it declares.
    Broken {
        names: Vec<Name>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Fail,
    Check,
    TrustMe,
    Impredicative,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Debug)]
pub struct Data {
    pub is_sized: bool,
    pub keyword: DataKeyword,
    pub name: Name,
    /// None has a bound.
    pub parameters: Vec<Group>,
    pub signature: Option<Expr>,
    pub constructors: Vec<Constructor>,
    pub fields: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataKeyword {
    Data,
    Codata,
    /// It has exactly one constructor.
    Record,
}

/// `name telescope : target`. The target may have arrows of its own.
#[derive(Debug)]
pub struct Constructor {
    /// *Module*
    pub is_private: bool,
    pub name: Name,
    /// Groups and measures.
    pub telescope: Vec<Entry>,
    pub target: Option<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Function {
    pub is_cofun: bool,
    pub name: Name,
    pub signature: Expr,
    pub clauses: Vec<Clause>,
}

/// A clause of a function, or a branch of a `case`, which has one pattern.
#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Option<Expr>,
    pub span: Span,
}

/// What follows a local `let`.
#[derive(Debug)]
pub enum Binding {
    Definition(Definition),
    /// `[x : A] = e` or `(x : A) = e`: one name, with no bound and no braces.
    Typed(Group, Expr),
    /// *Module*: `(a, b) : A = e`. Also `f x = e`, in case `f` is a constructor.
    Pattern {
        pattern: Pattern,
        ty: Option<Expr>,
        value: Expr,
    },
}

/// `name parameters : ty = value`
#[derive(Debug)]
pub struct Definition {
    pub mark: Option<Mark>,
    pub name: Name,
    pub parameters: Vec<Group>,
    pub ty: Option<Expr>,
    pub value: Expr,
}

/// How a polarity is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// As in `++(A : Set)`.
    Prefix(Polarity),
    /// `[x : A]`
    Brackets,
    /// `{x : A}`
    Braces,
    /// `(+ A : Set)`, the older spelling of `++(A : Set)`.
    InnerPlus,
}

impl Mark {
    pub fn polarity(self) -> Polarity {
        match self {
            Mark::Prefix(polarity) => polarity,
            Mark::Brackets | Mark::Braces => Polarity::Erased,
            Mark::InnerPlus => Polarity::StrictlyPositive,
        }
    }
}

/// `(x, y : A)`, or `(j < a)`, whose domain is a `Below`.
#[derive(Debug)]
pub struct Group {
    pub mark: Option<Mark>,
    pub names: Vec<Name>,
    pub domain: Expr,
    pub span: Span,
}

/// `|a, b|`
#[derive(Debug)]
pub struct Measure {
    pub sizes: Vec<Expr>,
    pub span: Span,
}

/// A piece of what stands before `->` or `&`.
#[derive(Debug)]
pub enum Entry {
    Group(Group),
    /// `A`, `[A]` or, if *classic*, `+A`.
    Anonymous {
        mark: Option<Mark>,
        domain: Expr,
        span: Span,
    },
    Measure(Measure),
}

impl Entry {
    pub fn span(&self) -> Span {
        let (Entry::Group(Group { span, .. })
        | Entry::Anonymous { span, .. }
        | Entry::Measure(Measure { span, .. })) = self;
        *span
    }
}

/// `a + b * c`: two operands or more, and one operator fewer.
#[derive(Debug)]
pub struct Chain<T> {
    pub operands: Vec<T>,
    pub operators: Vec<Name>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// In a module, `max` is one too.
    Name(Path),
    /// *Module*: `(+)`
    Operator(Name),
    Numeral(BigUint),
    /// *Module*
    Character(char),
    /// *Module*
    String(String),
    /// *Module*: `-e`, as an operand.
    Negative(Box<Expr>),
    /// `_`
    Wildcard,
    /// *Module*: `?` or `?name`
    Hole(Option<Rc<str>>),
    Parenthesized(Box<Expr>),
    /// *Module*: `(e : A)`
    Annotated(Box<Expr>, Box<Expr>),
    /// *Module*: `(e +)` gives the left operand, and `(+ e)` the right one.
    Section {
        operator: Name,
        operand: Box<Expr>,
        gives_left: bool,
    },
    /// `a, b, c`: two or more, which nest to the right. Parentheses are a node of their own.
    Tuple(Vec<Expr>),
    /// *Module*
    List(Vec<Expr>),
    /// A head and at least one argument.
    Apply(Box<Expr>, Vec<Argument>),
    /// The *classic* operators are `+`, `<|` and `|>`, and nest to the right.
    Chain(Chain<Expr>),
    /// At least one pattern. The *classic* ones are names and `_`.
    Lambda(Vec<Pattern>, Box<Expr>),
    /// *Module*: `\ x ()`. The last pattern is absurd.
    AbsurdLambda(Vec<Pattern>),
    Let(Box<Binding>, Box<Expr>),
    Case {
        scrutinee: Box<Expr>,
        ty: Option<Box<Expr>>,
        branches: Vec<Clause>,
    },
    /// *Module*
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// *Module*: the statements before the last one, and the last.
    Do(Vec<Statement>, Box<Expr>),
    Record(Vec<Field>),
    /// One anonymous domain, or groups and measures; then `->`.
    Pi(Vec<Entry>, Box<Expr>),
    /// A group or an anonymous domain; then `&`.
    Sigma(Box<Entry>, Box<Expr>),
    /// *Classic*: `<e : A>`
    Singleton(Box<Expr>, Box<Expr>),
    /// `|a| < |b| -> B`, or `<=`.
    Bounded {
        left: Box<Measure>,
        is_strict: bool,
        right: Box<Measure>,
        body: Box<Expr>,
    },
    Set(Option<Box<Expr>>),
    CoSet(Box<Expr>),
    Size,
    /// `< a` or `<= a`, as the domain of a group.
    Below {
        is_strict: bool,
        bound: Box<Expr>,
    },
    /// `#`
    Infinity,
    /// `$a`
    Successor(Box<Expr>),
    /// *Classic*: `n * a`
    Times(BigUint, Box<Expr>),
    /// *Classic*
    Max(Vec<Expr>),
}

#[derive(Debug)]
pub enum Argument {
    Value(Expr),
    /// *Module*: `@e`
    Hidden(Expr),
    /// `.p`. The span includes the dot.
    Projection(Name),
}

/// `p x y = e`, in a record.
#[derive(Debug)]
pub struct Field {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    /// `p <- m`
    Bind(Pattern, Expr),
    Let(Box<Binding>),
    Run(Expr),
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternKind {
    /// `x`, `c p ...`, `.x` or `.c p ...`. Only in a module may the name be qualified.
    Name {
        is_dotted: bool,
        name: Path,
        arguments: Vec<Pattern>,
    },
    /// `_`
    Wildcard,
    Numeral(BigUint),
    /// *Module*
    Character(char),
    /// *Module*
    String(String),
    /// *Module*: `-3`
    Negative(BigUint),
    /// `.e`, where `e` is no bare name.
    Dot(Box<Expr>),
    /// `()`
    Absurd,
    Parenthesized(Box<Pattern>),
    /// `<| p`, among arguments. It means `(p)`.
    Piped(Box<Pattern>),
    /// *Module*: `@p`, among the arguments of a clause, a constructor or a lambda.
    Hidden(Box<Pattern>),
    /// *Module*: `(x, y : A)`, among the arguments of a lambda.
    Typed(Box<Group>),
    /// *Module*: `xs@p`
    As(Name, Box<Pattern>),
    /// `p, q, r`: two or more, which nest to the right.
    Tuple(Vec<Pattern>),
    /// *Module*
    List(Vec<Pattern>),
    /// *Module*
    Chain(Chain<Pattern>),
    /// `$p`
    Successor(Box<Pattern>),
    /// `j < a` or `a > j`
    Below {
        name: Name,
        bound: Box<Expr>,
    },
}
