//! What can be wrong with a classic program before its types are looked at.

use super::environment::Global;
use crate::diagnostic::problems;
use crate::source::Span;
use crate::syntax::ast::Name;

problems! {
    pub(super) enum ScopeError<'a> {
        UnknownName { name: &'a str } = error("unknown-name", "unknown name `{name}`")
            .label("not in scope");
        NotConstructor { name: &'a str } = error("not-a-constructor", "`{name}` is not a constructor")
            .label("only a constructor or a synonym takes arguments in a pattern");
        NotField { name: &'a str } = error("not-a-field", "`{name}` is not a field");
        NotConstructorOf { data: &'a str, name: &'a str } =
            error("no-such-constructor", "`{data}` has no constructor `{name}`");
        NotData { data: &'a str, name: &'a str } = error("invalid-qualifier", "`{data}` is not a data type")
            .label("this names a constructor of a data type")
            .help(format!("a projection needs a space before the dot: `{data} .{name}`"));
        DefinedTwice { name: &'a str, earlier: &'a Global } =
            error("defined-twice", "`{name}` is defined twice")
            .label("defined again here")
            .also(earlier.span, format!("already {}", earlier.meaning.describe()));
        Shadowing { name: &'a str, earlier: Span } =
            error("shadowed-binder", "`{name}` shadows a variable of the same name")
            .label("bound again here")
            .also(earlier, "first bound here")
            .note("binders that follow one another need different names");
        PolarizedGlobal = error("global-polarity", "a global `let` cannot have a polarity");

        GlobalAsVariable { name: &'a str, global: &'a Global } =
            error("shadowed-global", "`{name}` cannot be a pattern variable")
            .also(global.span, format!("`{name}` is {}", global.meaning.describe()))
            .help("choose another name: a pattern cannot shadow a global");
        BoundTwice { name: &'a str, earlier: Span } = error("bound-twice", "`{name}` is bound twice")
            .label("bound again here")
            .also(earlier, "first bound here")
            .help(format!("if the types force both to be equal, write `.{name}` for one"));
        AbsurdWithBody { absurd: Span } =
            error("absurd-with-body", "a clause with an absurd pattern has no body")
            .label("remove this")
            .also(absurd, "this says that the case cannot occur");
        NoBody = error("missing-body", "this clause has no body")
            .note("only a clause with the absurd pattern `()` goes without one");

        ConstructorTwice { data: &'a str, name: &'a str, earlier: Span } =
            error("constructor-twice", "`{data}` has two constructors named `{name}`")
            .also(earlier, "the first one");
        FieldWithoutArgument { data: &'a str, name: &'a str } =
            error("field-without-argument", "no constructor of `{data}` has an argument named `{name}`");
        ShortTarget { data: &'a str, missing: &'a Name } =
            error("target-lacks-parameter", "this target leaves out a parameter of `{data}`")
            .also(missing.span, format!("`{}` is missing", missing.text));
        TargetNotPattern = error("target-not-pattern", "a parameter of a target must be a pattern")
            .label("not made of variables, constructors and pairs")
            .help("to allow any expression here, make the parameter an index");

        EmptyMutual = error("empty-mutual", "a `mutual` block cannot be empty");
        NotMutual { keyword: &'a str } = error("mutual-member", "`{keyword}` cannot stand in a `mutual` block")
            .note("its members are `data`, `codata`, `fun` and `cofun` declarations");
        MixedMutual { form: &'a str, first: Span, is_function: bool } =
            error("mixed-mutual", "this `mutual` block can hold only `{form}`s")
            .also(first, format!("its first member is a `{form}`"))
            .help(match is_function {
                true => "make them all `fun` or all `cofun`",
                false => "to mix types and functions, put a data type first",
            });

        MeasureBesideData =
            error("measure-beside-data", "a function that is mutual with a data type cannot have a measure");
        MeasureLengths { length: usize, first: Span, first_length: usize } =
            error("measure-lengths", "the functions of a `mutual` block need measures of one length")
            .label(describe_measure(length))
            .also(first, describe_measure(first_length));
        SecondMeasure = error("second-measure", "a function has only one measure")
            .help("list all its sizes in one: `|i, j|`");
        MisplacedMeasure = error("misplaced-measure", "a measure cannot stand here")
            .note("a measure belongs between the outer arrows of a function's signature");
        BoundInConstructor = error("bound-in-constructor", "a constructor cannot have a bound")
            .help("bound the size where it is introduced: `[j < i]`");
        MisplacedBound = error("misplaced-bound", "a bound cannot stand here")
            .note("a bound follows a named binder, or stands between the outer arrows of a function's signature");
        BoundLengths = error("bound-lengths", "the two sides of this bound differ in length");

        ParameterTwice { name: &'a str } =
            error("synonym-parameter-twice", "the parameter `{name}` is listed twice");
        UnusedParameter { name: &'a str } =
            error("synonym-parameter-unused", "the parameter `{name}` is not a variable of the pattern");
        UnlistedVariable { name: &'a str } =
            error("synonym-variable", "`{name}` is neither a constructor nor a parameter");
        SynonymArity { synonym: &'a Name, wanted: usize, given: usize } = error(
            "synonym-arity", "`{}` takes {wanted} argument{}, but has {given} here",
            synonym.text, if wanted == 1 { "" } else { "s" })
            .also(synonym.span, "declared here");
        BoundedArgument { synonym: Span } = error("synonym-bound", "this argument must be a variable")
            .also(synonym, "the synonym gives it a bound");
        AbsurdValue { name: &'a str } = error("synonym-absurd", "`{name}` is absurd, so it has no value");
        TooLarge = error("synonym-too-large", "pattern synonyms expand past the limit of 1,000,000 nodes")
            .help("use a `let` for a large value");
    }
}

fn describe_measure(length: usize) -> String {
    match length {
        0 => "has no measure".to_owned(),
        _ => format!("has a measure of length {length}"),
    }
}
