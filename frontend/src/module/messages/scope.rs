//! Errors in names, operators and declarations.

use super::quoted;
use crate::diagnostic::problems;
use crate::source::Span;

const DECLARE_FIRST: &str = "declare it above. A `fun` may call itself and the others of its `mutual` block, and a `let` may not";

problems! {
    pub enum ScopeError<'a> {
        Unknown { qualifier: Option<&'a str>, name: &'a str, suggestion: Option<String> }
            = error("unknown-name", "`{}{name}` is not in scope", qualifier.map_or(String::new(), |it| format!("{it}.")))
            .maybe_help(qualifier.is_none().then_some(DECLARE_FIRST))
            .suggest(suggestion);
        NotExported { name: &'a str, module: &'a str }
            = error("not-exported", "`{module}` has no public name `{name}`");
        Clash { name: &'a str, spellings: Vec<String> }
            = error("ambiguous-name", "several imports bring `{name}`")
            .maybe_help((!spellings.is_empty()).then(|| format!("write {}", quoted(&spellings, " or "))));
        DefinedTwice { name: &'a str, first: Span } = error("defined-twice", "`{name}` is defined twice")
            .also(first, "first defined here");
        UnknownOperator { operator: &'a str } = error("unknown-operator", "the operator `{operator}` is not in scope")
            .help(format!("give it a meaning, as in `infixl 6 {operator} = f`"));
        BuiltInOperator { operator: &'a str } = error("built-in-operator", "`{operator}` always means application");
        FixityClash { operator: &'a str } = error("fixity-clash", "`{operator}` has two fixities")
            .note("all meanings of an operator have one level and one associativity");
        Unassociated { first: &'a str, second: &'a str }
            = error("unassociated-operators", "`{first}` and `{second}` have one level, and do not associate")
            .help("add parentheses");
        SplitSection { operator: &'a str }
            = error("split-section", "`{operator}` would take only a part of this as its operand")
            .help("add parentheses");
        StrayHidden = error("misplaced-hidden", "`@` stands only before an argument");
        NeedsStd = error("needs-std", "this needs the standard library")
            .help("add `import Std` before the declarations");
        NegativeBase { operator: &'a str } = error("negative-base", "it is unclear whether `-` or `{operator}` comes first")
            .help(format!("write `(-a) {operator} b`, or `-(a {operator} b)`"));
        OnlyClassic { form: &'a str } = error("only-classic", "a module cannot have {form}")
            .note("the kernel, which checks every module, has no rule for it");
        MixedBlock = error("mixed-mutual", "a `mutual` block holds declarations of one kind")
            .help("give it only `data`, only `sized data`, only `codata`, only `fun` or only `cofun`");
        DidNotFail = error("should-fail", "this should fail to check, but does not");
        DependsOnError = error("depends-on-error", "this depends on a declaration that has an error");
    }
}
