//! How a function may depend on its argument.

/// Ordered by how much they promise: `* < ^`, `^ < -`, `^ < + < ++`, and all are below `.`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// `*`
    Unrestricted,
    /// `^`: of mixed variance, and never matched on.
    Parametric,
    /// `+`
    Monotone,
    /// `-`
    Antitone,
    /// `++`
    StrictlyPositive,
    /// `.`, also written with brackets.
    Erased,
}

impl Polarity {
    pub(crate) fn is_erased(self) -> bool {
        self == Polarity::Erased
    }

    /// Whether only equal arguments give comparable results.
    pub(crate) fn is_invariant(self) -> bool {
        matches!(self, Polarity::Unrestricted | Polarity::Parametric)
    }

    /// Whether an argument varies by subtyping.
    pub(crate) fn is_variant(self) -> bool {
        !self.is_invariant() && !self.is_erased()
    }

    pub(crate) fn at_most(self, other: Polarity) -> bool {
        use Polarity::*;
        match (self, other) {
            (Unrestricted, _) | (_, Erased) | (Monotone, StrictlyPositive) => true,
            (Parametric, _) => other != Unrestricted,
            _ => self == other,
        }
    }

    /// The polarity of a position at `self` inside a position at `other`.
    pub(crate) fn compose(self, other: Polarity) -> Polarity {
        use Polarity::*;
        match (self, other) {
            (Erased, _) | (_, Erased) => Erased,
            (Unrestricted, _) | (_, Unrestricted) => Unrestricted,
            (Parametric, _) | (_, Parametric) => Parametric,
            (StrictlyPositive, either) | (either, StrictlyPositive) => either,
            (Monotone, Monotone) | (Antitone, Antitone) => Monotone,
            (Monotone, Antitone) | (Antitone, Monotone) => Antitone,
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Polarity::Unrestricted => "*",
            Polarity::Parametric => "^",
            Polarity::Monotone => "+",
            Polarity::Antitone => "-",
            Polarity::StrictlyPositive => "++",
            Polarity::Erased => ".",
        }
    }
}
