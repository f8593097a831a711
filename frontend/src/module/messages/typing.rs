//! Errors that a typing rule finds on its own.

use std::rc::Rc;

use crate::diagnostic::{Coded, count, problems};
use crate::module::sizes::{Inequation, Size, Solution};

problems! {
    pub enum TypeError<'a> {
        Mismatch { expected: String, found: String } = error("type-mismatch", "mismatched types")
            .label(format!("expected {expected}, found {found}"));
        Hole { name: &'a str, goal: String, variables: Vec<String> } = error("hole", "the hole `?{name}` is not filled")
            .label(format!("expected `{goal}`"))
            .with(|it| variables.into_iter().fold(it, Coded::note));
        NotAType { found: String } = error("not-a-type", "this is not a type").label(format!("it is a `{found}`"));
        TooManyArguments { name: &'a str, takes: usize, result: String }
            = error("too-many-arguments", "`{name}` takes {} here", count(takes, "argument"))
            .label(format!("this is one more, for a `{result}`"));
        NoHiddenArgument { name: &'a str } = error("no-hidden-argument", "`{name}` takes no such hidden argument here");
        OutOfBudget { steps: u64 } = error("out-of-steps", "checking this takes more than the budget of {steps} steps")
            .help("`--budget STEPS` raises the limit");
        OutOfMemory = error("out-of-memory", "checking this takes more than 1 GiB of memory")
            .note("in a type, a computed number takes a cell for each unit");

        Unreachable { misspelling: Option<(Rc<str>, Rc<str>)> } = warning("unreachable-clause", "unreachable clause")
            .maybe_help(misspelling.map(|(name, meant)| format!("`{name}` above is a variable; did you mean `{meant}`?")));
        BoundTwice { name: &'a str } = error("bound-twice", "`{name}` is bound twice in these patterns");
        NotAConstructor { name: &'a str } = error("not-a-constructor", "`{name}` is not a constructor");
        ConstructorArity { name: &'a str, takes: usize, gets: usize }
            = error("constructor-arity", "`{name}` takes {}, but is given {gets}", count(takes, "pattern"))
            .maybe_help((gets > takes).then_some("a constructor is never given its type's parameters"));
        ClauseArity { own: usize, most: usize }
            = error("clause-arity", "this clause has {}, and another has {most}", count(own, "pattern"));
        UnknownPatternType = error("unknown-pattern-type", "cannot tell the type that this pattern is for")
            .help("give the type, as in `case e : A { ... }`");
        ImpossiblePattern { one: String, other: String } = error("impossible-pattern", "this pattern is impossible")
            .label(format!("it would make `{one}` equal to `{other}`"))
            .help("a case that cannot arise needs no clause");
        AbsurdBody { is_absurd: bool }
            = error("absurd-with-body", "a clause has either a right-hand side or a `()`")
            .label(if is_absurd { "this has both" } else { "this has neither" });

        ProgramWithParameters = error("program-with-parameters", "a `main` that is an `IO` takes no parameters")
            .help("get the command line from `arguments`, and read it with `readNat` or the like");

        DataSignature = error("data-without-sort", "the signature of a data type must end in `Set`");
        Target { data: &'a str } = error("wrong-target", "a constructor must build `{data}` at its own parameters")
            .note("the target gives each index, and a size in it is `$i` for the constructor's `i`")
            .help("to constrain a parameter, make it an index: move it behind the colon");
        UnknownField { name: &'a str } = error("no-such-field", "no constructor has an argument `{name}`");
        HiddenDependency { name: &'a str }
            = error("field-needs-field", "the type of `{name}` mentions an argument that is no field")
            .help("name that argument before it in `fields`");

        MisplacedSizeBinder = error("misplaced-size-binder", "a size cannot be bound here")
            .note("only a function's signature binds sizes, and each constructor of a sized type its first");
        SizeNeedsPattern = error("size-needs-pattern", "this would have to take a size")
            .help("bind each argument up to the size before the `=`, as in `f i = g i`, or in one leading lambda");
        NotASize = error("not-a-size", "this is not a size").note("a size is `i`, `$s`, `max s t`, `#` or `_`");
        SizeAsTerm { name: &'a str } = error("size-as-term", "the size `{name}` stands where a term is due");
        MissingSize { name: &'a str } = error("missing-size", "`{name}` needs its size here");
        SizePattern { allowed: &'a str } = error("size-pattern", "this is no pattern for this size")
            .help(format!("write a variable, or {allowed}"));
        SuccessorPattern = error("not-coinductive", "`($ i)` needs a `cofun` whose result is codata of that size");
        SizeCase = error("cannot-split-size", "a `case` on a size is `case i {{ ($ j) -> e }}`");
        SizeTooLarge { low: String, high: String } = error("size-too-large", "the sizes here do not fit")
            .label(format!("cannot show that {low} is at most {high}"));
    }
}

/// Only a size that the user wrote can fail to fit, and no other is named.
pub fn size_violation(solution: &Solution, inequation: &Inequation) -> Coded {
    let spell = |size: &Size| match size {
        Size::Variable(variable, offset) => {
            let name = solution.constraints.variables[*variable].name.as_ref()?;
            Some(format!("{}{name}", "$".repeat((*offset).min(64) as usize)))
        }
        _ => Some("#".to_owned()),
    };
    let [low, high] = [&inequation.low, &inequation.high].map(|size| {
        let members =
            solution.size(size).members().iter().map(spell).collect::<Option<Vec<String>>>();
        match members.as_deref() {
            Some([only]) => format!("`{only}`"),
            Some(members) => format!("`max {}`", members.join(" ")),
            None => "an inferred size".to_owned(),
        }
    });
    TypeError::SizeTooLarge { low, high }.at(inequation.span)
}
