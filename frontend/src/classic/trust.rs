//! The rules that existing programs rely on, but for which there is no argument.
//!
//! Each use of one is a warning, and an error under `--safe`. The rest of the checker is meant to
//! hold in one reading of the language, which `docs/checking.md` sets out:
//!
//! - A type is a set of *erased, untyped* terms. Subtyping is inclusion, an erased binder is an
//!   intersection or a union, and there is one equality for all types.
//! - A size is an ordinal, and `#` is the greatest: a limit, with `$# = #`.

use super::Elaborator;
use super::report::Class;
use crate::diagnostic::problems;
use crate::source::Span;

problems! {
    pub enum Trusted {
        Discarding { ty: String } = warning("taken-for-unit", "values of `{ty}` are taken for units")
            .note("different values then count as equal, which a proof could abuse");
        Eta { ty: String } = warning("unproved-eta", "this relies on what all members of `{ty}` are")
            .note("a value is compared at that type without evidence that it is a member")
            .note("the argument of a function is no evidence: subtyping or an erased type can change its domain");
        BoundedLambda = warning("equal-below-bound", "two functions are equal only below a bound on a size")
            .note("by subtyping they may be functions on all sizes");
        UnrelatedTypes { left: String, right: String } = warning("equal-across-types", "a `{left}` is taken to equal a `{right}`")
            .note("past an erased argument, one may ignore a size that the other depends on");
        EmptyBelowLarge { ty: String } = warning("empty-below-large", "an empty type is taken to lie below `{ty}`, which holds types")
            .note("functions that ignore a size could then equal ones that depend on it")
            .help("use an absurd pattern");
        InjectiveInSize = warning("injective-in-size", "this takes a type to determine its size")
            .note("a sized type is the same at all sizes that are large enough");

        MadeUp { value: String } = warning("made-up-argument", "`{value}` is taken from a type, as an argument of a constructor")
            .note("nothing shows that it is a finished value of the argument's type")
            .help("build the value by its constructor");
        Unerased = warning("erased-in-parameter", "this variable stands for an erased part of a parameter")
            .note("two types that differ only there are equal");
        MixedFields = warning("mixed-fields", "this clause gives the fields that an earlier copattern leaves out")
            .note("their types may depend on a field that the earlier clause has replaced")
            .help("give each field a copattern of its own");
        Cycle = warning("cyclic-case", "this pattern contains the variable that it matches")
            .note("only a value that cannot exist, or two types for one value, can make that so");
        OpenedVariant = warning("dotted-at-variant", "a dotted constructor opens an argument that varies by subtyping")
            .note("its parts would count as parametric, though they may vary too")
            .help("use a projection");
        BoundInPair = warning("bound-in-pair", "the second component of this pair stands under a bound")
            .note("if the bound fails, that component may be any term, even an endless one")
            .help("bind the size with its bound, as in `[j < i] & A`");
        CircularGuess = warning("learnt-under-guess", "a pattern inside a dotted constructor determines another argument")
            .note("that could be what then confirms the constructor")
            .help("match the constructor without its dot");

        RecursiveType = warning("recursive-coset", "a type that is defined by a successor pattern may be paradoxical")
            .help("define it in `Set`, with a bounded size as in `[j < i] -> T j`");
        KeptInfinity = warning("infinite-kept-size", "a bounded size that is not erased may be `#` here")
            .note("continuity shows only that a value which ignores the size serves at `#`");
        Limit { part: String } = warning("unproved-limit", "this takes `{part}` to be continuous")
            .note("what holds at successor sizes may fail at a limit such as `#`");
        ShallowCodata = warning("codata-without-depth", "the size of this codata may be 0")
            .note("no constructor need have built it then")
            .help("make the size a successor in the type, or by an earlier pattern");
        Closure { name: String } = warning("unproved-closure", "the constructors of `{name}` may not serve at `#`")
            .note("it branches infinitely, and does not use sizes just as the sizes of sized types");
        KindAsValue = warning("large-type-as-value", "a type above `Set` is used as a value")
            .note("a small type could then hold types and sizes, since equality ignores types")
            .help("name it with `let`, or give it only to a declaration without indices, sizes or computed types");
        LargePart = warning("large-part", "this may hold a type or a size, in a type that may lie in `Set`")
            .help("erase it, or make the level of the whole type a successor");
        TakenForTerms { ty: String } = warning("taken-for-terms", "members of `{ty}` are taken to hold no type or size")
            .note("they end in a term, but have a part or an argument that may hold one");
        FiniteInAnnotation = warning("finite-in-annotation", "an annotation relies on `i < $i` for a size that it binds")
            .help("bind the size as `[i < #]`");
        Unfinished = warning("shown-past-depth", "this value may be shown deeper than its size allows")
            .help("give its codata and its bounded functions the size `#`");

        Descent = warning("unproved-descent", "this call may not descend")
            .note("it relies on `i < $i` at `#`, or both on a dot pattern or a hidden type and on a function or an erased argument");
        GuardAtInfinity = warning("guard-at-infinity", "a corecursive call stands under a size that is bounded, but `#`")
            .note("the value then has no size below `#`, though its constructor says so");
    }
}

impl Elaborator {
    /// Warns of the trusted rules that have been used since the last such warning.
    pub fn report_trusted(&mut self, span: Span) {
        for rule in self.semantics.take_trusted() {
            self.trust(rule, span);
        }
    }

    pub fn trust(&mut self, rule: Trusted, span: Span) {
        if !self.modifiers.is_trusted {
            self.report(rule.at(span), Class::Unsafe);
        }
    }
}
