//! What can be wrong with a size.

use super::continuity::{Discontinuity, Property};
use crate::classic::evaluation::Semantics;
use crate::core::Function;
use crate::diagnostic::{Coded, problems};
use crate::source::Span;

const NOT_BELOW_SUCCESSOR: &str = "`i < $i` does not hold for `i = #`, since `$# = #`";

problems! {
    pub enum SizeError<'a> {
        TooLarge = error("size-too-large", "this size is too large");
        UnprovedBound = error("unproved-bound", "a bound on these sizes does not hold");
        InventedBound = error("invented-bound", "nothing shows that the size is below this bound");
        Inconsistent = error("inconsistent-sizes", "the hypotheses on sizes are inconsistent");
        NoRoom { bound: &'a str } = error("no-size-below", "there may be no size below `{bound}`")
            .label("this assumes that there is one")
            .help("bind the size in the patterns of a clause, or make the definition a `cofun`");
        MisplacedHole { expected: &'a str } = error("misplaced-hole", "`_` can stand only for a size")
            .label(format!("expected `{expected}`"));

        SplitsLimit { fault: String }
            = error("limit-as-successor", "this pattern takes a size to be a successor, but it may be a limit")
            .note(fault)
            .help("bind the size as a variable `i`, and the constructor's as `(i > j)`");
        NotCoinductive { size: &'a str, fault: String }
            = error("not-coinductive", "the type is not coinductive in `{size}`")
            .label("so this pattern does not cover every size")
            .note(fault);
        CannotSplit { size: &'a str, fault: String }
            = error("cannot-split-size", "cannot split on the size `{size}` here")
            .label("a successor pattern does not cover every size")
            .note(fault);
        CaseNeedsVariable { size: &'a str }
            = error("size-not-a-variable", "`case` on a size needs a variable")
            .label(format!("this is `{size}`"));


        MayBeInfinite { fault: String } = error("size-may-be-infinite", "this size must be below `#`")
            .label("it may be `#` only where the rest of the type is semi-continuous")
            .note(fault);
        InfiniteArgument { function: &'a Function, position: usize } = error(
            "infinite-argument",
            "argument {} of `{}` must be a finite size",
            position + 1,
            function.name
        ).also(function.span, "this relies on `i < $i` for it").note(NOT_BELOW_SUCCESSOR);
        AssumedFinite { size: &'a str } = error("assumed-finite", "this relies on `{size}` being finite")
            .note(NOT_BELOW_SUCCESSOR)
            .help(format!("bind it as `[{size} < #]`"));
    }
}

/// For an error in a declaration in which the `_` at `hole` was taken to be `size`.
pub fn mention_guess(error: Coded, hole: Span, size: &str) -> Coded {
    error.also(hole, format!("the best guess for this is `{size}`"))
}

impl Semantics {
    pub fn show_discontinuity(&mut self, fault: &Discontinuity, size: &str) -> String {
        let wanted = match fault.wanted {
            Property::LowerContinuous => "lower semi-continuous",
            Property::UpperContinuous => "upper semi-continuous",
            Property::Coinductive => "coinductive",
            Property::Antitone => "antitone",
            Property::PositiveParameter => "a strictly positive parameter, or free of the size",
            Property::StrictlyBelow => "strictly below the size, so its bound is not continuous",
        };
        format!("`{}` is not {wanted} in `{size}`", self.show(&fault.part))
    }
}
