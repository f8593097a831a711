//! What can be wrong with an expression.

use std::fmt;

use super::expression::spine;
use crate::classic::report::polarity_name;
use crate::core::{Constructor, DataId, DataType, Polarity, Program};
use crate::diagnostic::{Coded, count, problems};
use crate::editor::index::Goal;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};

problems! {
    pub enum TypeError<'a> {
        Mismatch { expected: &'a str, found: Found<'a> } = error("type-mismatch", "mismatched types")
            .label(format!("expected `{expected}`,{}found {found}", if expected.contains('\n') { '\n' } else { ' ' }))
            .with(|it| found.explain(it));

        Goal { name: &'a str, goal: &'a Goal } = error("hole", "the hole `?{name}` is not filled")
            .label(format!("expected `{}`", goal.ty))
            .with(|it| goal.variables.iter().fold(it, Coded::note));
        Uninferable { expr: &'a Expr }
            = error("cannot-infer", "cannot infer the type of {}", form_of(expr))
            .label("no type is expected here")
            .help("give it one, as in `let x : A = ...` or `case ... : A { ... }`");
        Escape { variable: &'a str } = error("escaping-variable", "this type cannot be written down")
            .label(format!("it mentions `{variable}`, which is not in scope here"))
            .help("give a type, as in `let x : A = ...`");
        NotTheMember { only: &'a str }
            = error("singleton-mismatch", "this is not the value that its type names")
            .label(format!("expected `{only}`"));
        TooManyArguments { ty: &'a str, head: Span, taken: usize }
            = error("too-many-arguments", "too many arguments")
            .label(format!("this is given to something of type `{ty}`"))
            .also(head, format!("this takes {} here", count(taken, "argument")));

        Erased { name: &'a str, binder: Span }
            = error("erased-variable", "`{name}` is erased, but is used where it is needed")
            .label("this position is not erased")
            .also(binder, "bound as erased here")
            .note("an erased variable may occur only in erased arguments and in annotations");
        Variance { name: &'a str, binder: Span, declared: Polarity, demand: Polarity }
            = error("wrong-polarity", "`{name}` is {}, but this position is not", polarity_name(declared))
            .label(format!("this position is {}", polarity_name(demand)))
            .also(binder, format!("bound as {} here", polarity_name(declared)))
            .maybe_help((declared == Polarity::Parametric).then(|| format!(
                "bind it as `*({name} : ...)`; a data type's parameters are `^` unless marked"
            )));

        NotAType { ty: &'a str } = error("not-a-type", "expected a type")
            .label(format!("this has the type `{ty}`, which is no sort"));
        InfiniteLevel = error("infinite-level", "a universe level cannot be `#`")
            .note("`Set #` would contain itself, since `$# = #`");
        PartialDomain = error("partial-domain", "a domain in `CoSet` must lie in `CoSet #`");

        NoConstructorsYet { data: &'a str }
            = error("constructor-too-early", "the constructors of `{data}` do not exist yet");
        ConstructorArity { constructor: &'a Constructor, given: usize } = error(
            "constructor-arity",
            "`{}` takes {}, but has {given}",
            constructor.name,
            count(constructor.arguments.len(), "argument")
        ).label(format!("expected `{}`", with_arguments(constructor)));
        ParameterMisfit { name: &'a str, parameter: &'a str }
            = error("parameter-mismatch", "`{name}` does not fit the parameter `{parameter}`")
            .note(format!("the target of `{name}` has a pattern there, which it must evidently match"));
        NumeralMisfit { ty: &'a str }
            = error("numeral-out-of-range", "this numeral does not fit the type `{ty}`")
            .note("the indices must allow its constructors, and determine their erased arguments");
        IndexMisfit { index: &'a str, domain: &'a str }
            = error("index-out-of-domain", "the index `{index}` is not evidently a `{domain}`")
            .help("build the value by its constructor");

        NoField { name: &'a str, ty: &'a str, reason: Option<Unprojectable<'a>> }
            = error("no-such-field", "no field `{name}` in the type `{ty}`")
            .with(|it| reason.iter().fold(it, |it, reason| it.note(reason.to_string())));
        FieldTwice { name: &'a str } = error("field-given-twice", "the field `{name}` is given twice");
        MissingFields { names: Vec<&'a str> }
            = warning("missing-fields", "missing fields: {}", quoted(names));
    }
}

/// What stands where the expected type wants something else.
#[derive(Clone, Copy)]
pub enum Found<'a> {
    Type(&'a str),
    Constructor(&'a str),
    /// A constructor that this data type lacks.
    NotOneOf(&'a str, DataId, &'a Program),
    ForeignConstructor,
    Function,
    Projection,
    Pair,
    Record,
    Numeral,
    Size,
    SizePattern,
}

impl fmt::Display for Found<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Found::Type(ty) => return write!(out, "`{ty}`"),
            Found::Constructor(name) | Found::NotOneOf(name, ..) => {
                return write!(out, "the constructor `{name}`");
            }
            Found::ForeignConstructor => "a constructor of another type",
            Found::Function => "a function",
            Found::Projection => "a projection",
            Found::Pair => "a pair",
            Found::Record => "a record",
            Found::Numeral => "a numeral",
            Found::Size => "a size",
            Found::SizePattern => "a size pattern",
        })
    }
}

impl Found<'_> {
    fn explain(self, error: Coded) -> Coded {
        match self {
            Found::Numeral => {
                error.note("a numeral is a size, or a value of a type with a zero and a successor")
            }
            Found::Size => {
                error.help("`$`, `+`, `*` and `max` work on sizes; for numbers, call a function")
            }
            Found::NotOneOf(_, data, program) => {
                let DataType { name, constructors, .. } = &program[data];
                let names = quoted(constructors.iter().take(8).map(|id| &*program[*id].name));
                error.note(match constructors.len() {
                    0 => format!("`{name}` has no constructors"),
                    8.. => format!("`{name}` has {names}, ..."),
                    _ => format!("`{name}` has {names}"),
                })
            }
            _ => error,
        }
    }
}

/// Why a constructor's argument is no field of the type at hand.
pub enum Unprojectable<'a> {
    SizeMayBeZero,
    NotEvident(&'a str),
    NoProjections(&'a str),
}

impl fmt::Display for Unprojectable<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::SizeMayBeZero => out.write_str(
                "its size must be a successor or `#`: at the size 0 nothing is there to take",
            ),
            Self::NotEvident(name) => {
                write!(out, "the type does not show that its values are built by `{name}`")
            }
            Self::NoProjections(name) => write!(
                out,
                "`{name}` has no projections: that needs a target that overlaps no other, \
                 and arguments that are named and kept, or forced"
            ),
        }
    }
}

/// For a mismatch in the place of an erased argument, which has most likely been left out.
pub fn suggest_erased_argument(error: Coded, name: &str, domain: &str) -> Coded {
    match error.code {
        "type-mismatch" => error.help(format!(
            "this is the argument `[{name} : {domain}]`; erased arguments are written too"
        )),
        _ => error,
    }
}

fn form_of(expr: &Expr) -> &'static str {
    match &spine(expr).0.kind {
        ExprKind::Lambda(..) => "a lambda",
        ExprKind::Constructor { .. } => "a constructor",
        ExprKind::Projection(_) => "a projection without its argument",
        ExprKind::Let(..) => "a `let`",
        ExprKind::Case { .. } => "a `case`",
        ExprKind::Pair(..) => "a pair",
        ExprKind::Record(_) => "a record",
        ExprKind::Numeral(_) => "a numeral",
        _ => "this size",
    }
}

fn with_arguments(constructor: &Constructor) -> String {
    let arguments = constructor.arguments.iter().map(|argument| match argument.mode.is_kept() {
        true => format!(" {}", argument.name),
        false => format!(" [{}]", argument.name),
    });
    format!("{}{}", constructor.name, arguments.collect::<String>())
}

fn quoted<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
