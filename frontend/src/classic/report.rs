//! Collecting diagnostics, and the wording of those that several rules share.

use super::{Elaborator, Failure, Result};
use crate::classic::conversion::Mismatch;
use crate::classic::evaluation::{Bound, Exhausted, Value};
use crate::classic::sizes::{Discontinuity, Unproved};
use crate::classic::typing::Local;
use crate::core::Polarity;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Span;

pub const MISMATCH: &str = "mismatched types";

pub struct Report {
    diagnostic: Diagnostic,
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

pub fn finish(mut reports: Vec<Report>, is_safe: bool) -> Vec<Diagnostic> {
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

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn misplaced_variable(local: &Local, demand: Polarity, span: Span) -> Diagnostic {
    let name = &local.name;
    if local.polarity.is_erased() {
        return Diagnostic::error(
            span,
            format!("`{name}` is erased, but is used where it is needed"),
        )
        .label("this position is not erased")
        .also(local.span, "bound as erased here")
        .note("an erased variable may occur only in erased arguments and in annotations");
    }
    let (declared, demanded) = (polarity_name(local.polarity), polarity_name(demand));
    let error =
        Diagnostic::error(span, format!("`{name}` is {declared}, but this position is not"))
            .label(format!("this position is {demanded}"))
            .also(local.span, format!("bound as {declared} here"));
    match local.polarity {
        Polarity::Parametric => error.help(format!(
            "bind it as `*({name} : ...)`; a data type's parameters are `^` unless marked"
        )),
        _ => error,
    }
}

impl Elaborator {
    pub fn report(&mut self, diagnostic: Diagnostic, class: Class) {
        self.reports.push(Report { diagnostic, class });
    }

    /// Records the failure of one clause or declaration, so that checking can go on with the next.
    pub fn recover<T>(&mut self, span: Span, result: Result<T>) -> Option<T> {
        let is_echo = std::mem::take(&mut self.semantics.met_broken_function);
        if let Some(limit) = self.semantics.budget.exhausted {
            let diagnostic = self.limit_reached(limit, span);
            self.report(diagnostic, Class::Limit);
            self.semantics.budget.renew();
            self.semantics.next_epoch();
            return None;
        }
        match result {
            Ok(value) => return Some(value),
            Err(Failure::Error(diagnostic)) if !is_echo => self.report(*diagnostic, Class::Plain),
            Err(_) => self.report(
                Diagnostic::error(span, "this depends on a declaration that has an error"),
                Class::Echo,
            ),
        }
        None
    }

    fn limit_reached(&self, limit: Exhausted, span: Span) -> Diagnostic {
        let steps = self.semantics.budget.limit;
        let message = match limit {
            Exhausted::Steps => {
                format!("checking this takes more than the budget of {steps} steps")
            }
            Exhausted::Memory => {
                format!("checking this takes more memory than the budget of {steps} steps allows")
            }
            Exhausted::Stack => {
                return Diagnostic::error(
                    span,
                    "checking this takes more stack than its budget allows",
                )
                .note("the checker's evaluation may nest about two million calls deep");
            }
        };
        Diagnostic::error(span, message)
            .note("a type here needs a long evaluation, or an endless one under `trustme`")
            .help("`--budget STEPS` raises the limit")
    }

    /// Fails with an error that `trustme` turns into a warning.
    pub fn excuse(&mut self, mut error: Diagnostic) -> Result<()> {
        if !self.modifiers.is_trusted || self.semantics.budget.exhausted.is_some() {
            return Err(error.into());
        }
        error.severity = Severity::Warning;
        self.report(error.note("`trustme` lets this pass"), Class::Plain);
        Ok(())
    }

    /// Fails unless `found ≤ expected`, for the type of `term`.
    pub fn require_subtype(
        &mut self,
        term: &Value,
        found: &Value,
        expected: &Value,
        span: Span,
    ) -> Result<()> {
        self.semantics.has_discarded = false;
        let outcome = self.semantics.subsume(term, found, expected);
        if outcome.is_ok() && !self.semantics.has_discarded {
            return Ok(());
        }
        let (expected, found) = (self.semantics.show(expected), self.semantics.show(found));
        let label = format!("expected `{expected}`, found `{found}`");
        if let Err(mismatch) = outcome {
            return self.fail_with(Diagnostic::error(span, MISMATCH).label(label), mismatch);
        }
        let warning = Diagnostic::warning(span, "values inside this are taken for units")
            .label(label)
            .note("different values then count as equal, which a proof could abuse");
        self.report(warning, Class::Unsafe);
        Ok(())
    }

    /// Fails with `error`, and with the mismatch as its notes.
    pub fn fail_with(&mut self, error: Diagnostic, mismatch: Mismatch) -> Result<()> {
        let is_excusable = !matches!(mismatch, Mismatch::SpineLengths(..));
        let error = self.explain(error, mismatch);
        if is_excusable { self.excuse(error) } else { Err(error.into()) }
    }

    fn explain(&mut self, error: Diagnostic, mismatch: Mismatch) -> Diagnostic {
        match mismatch {
            Mismatch::Values(a, b) | Mismatch::SpineLengths(a, b) => {
                let (a, b) = (self.semantics.show(&a), self.semantics.show(&b));
                let is_said = |text: &str| error.primary.message.contains(&format!("`{text}`"));
                match (is_said(&a) && is_said(&b), a == b) {
                    (_, true) => {
                        error.note(format!("two different things are both shown as `{a}`"))
                    }
                    (true, _) => error,
                    _ => error.note(format!("`{a}` is not `{b}`")),
                }
            }
            Mismatch::Types(a, b) => {
                let (a, b) = (self.semantics.show(&a), self.semantics.show(&b));
                error.note(format!("past an erased argument, a `{a}` meets a `{b}`"))
            }
            Mismatch::Polarities(found, expected) => {
                let names = (polarity_name(found), polarity_name(expected));
                let error = error.note(format!("one binder is {}, the other {}", names.0, names.1));
                match found.is_erased() != expected.is_erased() {
                    true => error.help("convert a function by hand, as in `\\ x -> f x`"),
                    false => error,
                }
            }
            Mismatch::Size(unproved) => self.explain_sizes(error, "cannot show", &unproved),
            Mismatch::Cycle(unproved) => {
                self.explain_sizes(error, "it would close a cycle to assume", &unproved)
            }
            Mismatch::Measure(unproved) => {
                let error = Diagnostic::error(error.primary.span, "the measure does not decrease")
                    .label("in this recursive call");
                self.explain_sizes(error, "cannot show", &unproved)
            }
            Mismatch::MeasureNotReached => {
                Diagnostic::error(error.primary.span, "this clause has no measure to decrease")
                    .label("so it cannot make a recursive call")
                    .help("give it a pattern for each argument before the measure")
            }
            Mismatch::InfiniteLevel => error.note("no type lies in `Set #`"),
        }
    }

    fn explain_sizes(&mut self, error: Diagnostic, verb: &str, unproved: &Unproved) -> Diagnostic {
        let goal = self.show_bound(&unproved.goal);
        let known: Vec<String> = unproved.known.iter().map(|it| self.show_bound(it)).collect();
        error.note(format!("{verb} {goal}")).note(match known.is_empty() {
            true => "there are no hypotheses on sizes here".to_owned(),
            false => format!("the hypotheses are {}", known.join(", ")),
        })
    }

    fn show_bound(&mut self, bound: &Bound) -> String {
        let mut side = |sizes: &[Value]| {
            let shown: Vec<String> = sizes.iter().map(|size| self.semantics.show(size)).collect();
            if shown.len() == 1 { shown.concat() } else { format!("|{}|", shown.join(", ")) }
        };
        let sign = if bound.is_strict { "<" } else { "<=" };
        format!("`{} {sign} {}`", side(&bound.left), side(&bound.right))
    }

    pub fn explain_discontinuity(
        &mut self,
        error: Diagnostic,
        size: &str,
        fault: &Discontinuity,
    ) -> Diagnostic {
        let part = self.semantics.show(&fault.part);
        error.note(format!("`{part}` is not {} in `{size}`", fault.wanted))
    }

    /// An error for a form, such as "a function", where the expected type wants another.
    pub fn unexpected(&mut self, span: Span, form: &str, expected: &Value) -> Diagnostic {
        let expected = self.semantics.show(expected);
        Diagnostic::error(span, MISMATCH).label(format!("expected `{expected}`, found {form}"))
    }
}
