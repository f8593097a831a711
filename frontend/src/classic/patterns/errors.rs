//! What can be wrong with a pattern, or with a match as a whole.

use super::coverage::PATTERNS_LISTED;
use crate::classic::report::polarity_name;
use crate::core::{Copattern, Polarity, Program, print};
use crate::diagnostic::{Coded, problems};

problems! {
    pub enum PatternError<'a> {
        TooMany { ty: &'a str } = error("too-many-patterns", "too many patterns")
            .label(format!("the type that is left, `{ty}`, takes no argument"));
        Misfit { expected: &'a str, found: &'a str }
            = error("pattern-mismatch", "this pattern does not fit its type")
            .label(format!("expected `{expected}`, found `{found}`"))
            .help("an argument that this pattern determines must be a dot pattern, such as `.x`");
        Impossible { expected: &'a str, found: &'a str }
            = error("impossible-pattern", "this pattern can never match")
            .label(format!("expected `{expected}`, found `{found}`"))
            .help("leave the clause out: an impossible case needs none");
        Unmatchable { polarity: Polarity, rival: Option<&'a str> }
            = error("cannot-match", "cannot match on a value that is {}", polarity_name(polarity))
            .with(|it| match rival {
                Some(rival) => it
                    .label(format!("it could also be built by `{rival}`"))
                    .note("an erased value is not there at run time to be tested"),
                None => it,
            });
        NotEmpty { ty: &'a str, constructor: Option<&'a str> }
            = error("not-empty", "the type `{ty}` is not evidently empty")
            .label(match constructor {
                Some(name) => format!("it could be built by `{name}`"),
                None => "it is not known to be built by constructors".to_owned(),
            });

        MisplacedSuccessor = error("misplaced-successor", "a successor pattern is not allowed here")
            .note("it can stand only for an argument of type `Size` of a `cofun`")
            .help("to recurse on sized data, bind the constructor's size as in `(succ (i > j) n)`");
        NestedSuccessor = error("nested-successor", "a successor pattern cannot contain another")
            .note("it would leave out the size 1")
            .help("match the rest with `case`, inside the first constructor");
        UndottedSize = error("undotted-size", "the size of a coconstructor must be a dot pattern")
            .note("codata can be matched only at a size `$i` or `#`, as `.i` or `.#`");

        UndottedParameter { actual: &'a str }
            = error("undotted-parameter", "a parameter must be a dot pattern")
            .label(format!("the type makes this `{actual}`"))
            .help("or leave all the parameters out");
        UnconfirmedConstructor { rival: &'a str }
            = error("unconfirmed-constructor", "no other pattern implies this dotted constructor")
            .label(format!("the value could also be built by `{rival}`"));
        UnsolvedDot = error("undetermined-dot", "no other pattern determines this dot pattern")
            .help("bind a variable here instead");
        UnsolvedHidden
            = error("undetermined-hidden", "no pattern determines the hidden argument before this");
        GuessedDot = warning("guessed-dot", "only an erased position determines this dot pattern")
            .note("all values are equal there, so it may be wrong")
            .help("do not erase that argument or index");
        WrongDot { solution: &'a str } = error("wrong-dot", "this dot pattern has the wrong value")
            .label(format!("the other patterns make it `{solution}`"));

        Postulate { name: &'a str } = warning("postulate", "`{name}` is a postulate")
            .label("it has no clauses, so a program stops if it needs its value");
        MissingClauses { name: &'a str, missing: &'a [Vec<Copattern>], program: &'a Program }
            = warning("missing-clause", "`{name}` does not cover every case")
            .with(|it| list_missing(it, name, missing, program));
        MissingBranches { missing: &'a [Vec<Copattern>], program: &'a Program }
            = warning("missing-branch", "this `case` does not cover every value")
            .with(|it| list_missing(it, "", missing, program));
        TooManyCases { steps: u64 }
            = error("too-many-cases", "covering the cases of this match takes more than the budget of {steps} steps")
            .note("the patterns combine in too many ways, or the type of a case needs a long evaluation")
            .help("match on fewer values at once, or raise the limit with `--budget STEPS`");
        /// With a variable of an earlier clause, and the constructor that it is one letter from.
        Unreachable { misspelling: Option<(&'a str, &'a str)> }
            = warning("unreachable-clause", "unreachable clause")
            .label("no value that gets here matches it")
            .maybe_help(misspelling.map(|(name, meant)| {
                format!("`{name}` above is a variable; did you mean `{meant}`?")
            }));
    }
}

fn list_missing(
    mut warning: Coded,
    head: &str,
    missing: &[Vec<Copattern>],
    program: &Program,
) -> Coded {
    for patterns in missing.iter().take(PATTERNS_LISTED) {
        let shown = patterns.iter().map(|it| format!(" {}", print::copattern(program, it)));
        let line = format!("{head}{}", shown.collect::<String>());
        warning = warning.note(format!("missing: `{}`", line.trim_start()));
    }
    if missing.len() > PATTERNS_LISTED { warning.note("and more") } else { warning }
}
