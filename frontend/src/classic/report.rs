//! Collecting diagnostics. Each subject words its own, in its `errors`.

use super::{Elaborator, Failure, Result};
use crate::budget::Exhausted;
use crate::classic::conversion::Mismatch;
use crate::classic::declarations::{DeclarationError, Occurrence};
use crate::classic::evaluation::{Caveats, Checking, Rollback};
use crate::classic::termination::Call;
use crate::core::Polarity;
use crate::diagnostic::{Coded, Severity};
use crate::editor::index::budget_after_limit;
use crate::source::Span;

/// What checking has noted for later. A pass that is run again, or does not count, rolls it back.
#[derive(Default)]
pub struct Findings {
    pub reports: Vec<Report>,
    /// Within the present block.
    pub calls: Vec<Call>,
    pub occurrences: Vec<Occurrence>,
}

impl Rollback for Findings {
    type Snapshot = [usize; 3];

    fn snapshot(&self) -> [usize; 3] {
        [self.reports.len(), self.calls.len(), self.occurrences.len()]
    }

    fn roll_back(&mut self, [reports, calls, occurrences]: [usize; 3]) {
        self.reports.truncate(reports);
        self.calls.truncate(calls);
        self.occurrences.truncate(occurrences);
    }
}

pub struct Report {
    diagnostic: Coded,
    class: Class,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Plain,
    /// A warning about something taken on trust, which `--safe` makes an error.
    Unsafe,
    /// An error that is shown only once the program has no other.
    Late,
    /// A limit was hit, so not even `fail` knows the verdict.
    Limit,
    /// The echo of another error, which is shown in its place.
    Echo,
}

impl Report {
    pub fn is_error(&self) -> bool {
        self.diagnostic.is_error()
    }

    pub fn is_limit(&self) -> bool {
        self.class == Class::Limit
    }
}

/// For an editor, an echo may be that of an error in syntax or scope.
pub fn finish(mut reports: Vec<Report>, is_safe: bool, is_for_editor: bool) -> Vec<Coded> {
    reports.retain(|report| !is_for_editor || report.class != Class::Echo);
    let is_shown_first =
        |it: &Report| it.is_error() && !matches!(it.class, Class::Late | Class::Echo);
    if reports.iter().any(is_shown_first) {
        reports.retain(|report| !matches!(report.class, Class::Late | Class::Echo));
    }
    let finish = |Report { mut diagnostic, class }| {
        if is_safe && class == Class::Unsafe {
            diagnostic.severity = Severity::Error;
            diagnostic.notes.push("`--safe` makes this an error".to_owned());
        }
        diagnostic
    };
    reports.into_iter().map(finish).collect()
}

pub fn polarity_name(polarity: Polarity) -> &'static str {
    match polarity {
        Polarity::Unrestricted => "unrestricted",
        Polarity::Parametric => "parametric (`^`)",
        Polarity::Monotone => "monotone (`+`)",
        Polarity::Antitone => "antitone (`-`)",
        Polarity::StrictlyPositive => "strictly positive (`++`)",
        Polarity::Erased => "erased",
    }
}

impl Elaborator {
    pub fn report(&mut self, diagnostic: Coded, class: Class) {
        self.findings.reports.push(Report { diagnostic, class });
    }

    /// Checks one clause or declaration. Records its failure, so that checking can go on with the next.
    pub fn attempt<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Option<T> {
        let (result, Caveats { finite, trusted, meets_broken_function: is_echo }) =
            self.with_caveats(work);
        let steps = self.semantics.budget.limit;
        let limit = match (&result, self.semantics.budget.exhausted) {
            (Err(Failure::Limit(error)), _) => Some((**error).clone()),
            (_, exhausted) => exhausted.map(|limit| {
                match limit {
                    Exhausted::Steps => DeclarationError::OutOfSteps { steps },
                    Exhausted::Memory => DeclarationError::OutOfMemory { steps },
                    Exhausted::Stack => DeclarationError::OutOfStack,
                }
                .at(span)
            }),
        };
        if let Some(error) = limit {
            self.report(error, Class::Limit);
            if self.index.is_some() {
                self.semantics.budget.limit = budget_after_limit(steps);
            }
            self.semantics.budget.renew();
            self.semantics.next_epoch();
            return None;
        }
        match result {
            Ok(value) => {
                finite.iter().for_each(|(size, risk)| self.refuse_unbounded(size, *risk, span));
                trusted.into_iter().for_each(|rule| self.trust(rule, span));
                return Some(value);
            }
            Err(Failure::Error(diagnostic)) if !is_echo => self.report(*diagnostic, Class::Plain),
            Err(_) => self.report(DeclarationError::Echo.at(span), Class::Echo),
        }
        None
    }

    /// Fails with an error that `trustme` turns into a warning.
    pub fn excuse(&mut self, mut error: Coded) -> Result<()> {
        if !self.modifiers.is_trusted || self.semantics.budget.exhausted.is_some() {
            return Err(error.into());
        }
        error.severity = Severity::Warning;
        self.report(error.note("`trustme` lets this pass"), Class::Plain);
        Ok(())
    }

    /// Fails with `error`, and with the mismatch as its notes.
    pub fn fail_with(&mut self, error: Coded, mismatch: Mismatch) -> Result<()> {
        self.fail_between(error, &[], mismatch)
    }

    /// The same, for an error that shows the values `said`, which no note need repeat.
    pub fn fail_between(
        &mut self,
        error: Coded,
        said: &[&String],
        mismatch: Mismatch,
    ) -> Result<()> {
        let is_excusable = !matches!(mismatch, Mismatch::SpineLengths(..));
        let error = self.semantics.explain(error, said, mismatch);
        if is_excusable { self.excuse(error) } else { Err(error.into()) }
    }
}
