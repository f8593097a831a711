//! What a piece of checking has relied on without proof.
//!
//! A caveat arises deep inside a comparison or a reduction. It goes to the nearest
//! `with_caveats` around that, which returns it beside the result.

use super::Semantics;
use super::value::Value;
use crate::classic::trust::Trusted;

#[derive(Default)]
#[must_use]
pub struct Caveats {
    pub finite: Vec<AssumedFinite>,
    pub trusted: Vec<Trusted>,
    /// Evaluation stopped at a function that failed to check, so an error may be only its echo.
    pub meets_broken_function: bool,
}

/// A size `i` for which `i < $i` has been used, though that fails at `#`.
pub type AssumedFinite = (Value, Risk);

/// What may follow from `i < $i` at `#`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Risk {
    /// The type varies with the size in one direction, as in many sound programs.
    Unproved,
    Paradox,
}

pub trait Checking: Sized {
    fn semantics(&mut self) -> &mut Semantics;

    fn with_caveats<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Caveats) {
        let outer = std::mem::take(&mut self.semantics().caveats);
        let result = work(self);
        (result, std::mem::replace(&mut self.semantics().caveats, outer))
    }

    /// Returns the sizes that `work` took to be finite, and passes its other caveats on.
    fn with_assumed_finite<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<AssumedFinite>) {
        let (result, mut caveats) = self.with_caveats(work);
        let finite = std::mem::take(&mut caveats.finite);
        self.semantics().pass_on(caveats);
        (result, finite)
    }
}

impl Checking for Semantics {
    fn semantics(&mut self) -> &mut Semantics {
        self
    }
}

impl Semantics {
    pub fn pass_on(&mut self, Caveats { finite, trusted, meets_broken_function }: Caveats) {
        self.caveats.finite.extend(finite);
        self.caveats.trusted.extend(trusted);
        self.caveats.meets_broken_function |= meets_broken_function;
    }

    pub fn assume_finite(&mut self, sizes: impl IntoIterator<Item = AssumedFinite>) {
        self.caveats.finite.extend(sizes);
    }

    /// Notes a use of `rule`. It stands even if the work in hand fails or was a mere question,
    /// since its answer may have decided something.
    pub fn trust(&mut self, rule: Trusted) {
        let trusted = &mut self.caveats.trusted;
        if trusted.iter().all(|it| std::mem::discriminant(it) != std::mem::discriminant(&rule)) {
            trusted.push(rule);
        }
    }

    pub fn take_trusted(&mut self) -> Vec<Trusted> {
        std::mem::take(&mut self.caveats.trusted)
    }
}
