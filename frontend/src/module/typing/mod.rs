//! The typing rules of modules, which fill in what the source leaves out.
//!
//! Expressions are checked bidirectionally: `Γ ⊢ e ⇐ A ↝ t` reads "`e` has the type `A`, and stands
//! for the term `t`". A form whose type is not known yet waits until it is. Erasure, coverage,
//! positivity, levels of fields and termination are left to the kernel, which alone enforces them.

mod application;
mod case;
mod command;
mod context;
mod data;
mod expression;
mod function;
mod hiding;
mod literal;
mod overloading;
mod pairs;
mod pattern;
mod positivity;
mod projection;
mod recording;
mod size;
mod splitting;
mod types;

use std::rc::Rc;

pub use case::Branches;
pub use command::Typed;
pub use context::{Context, LocalMeaning};
pub use overloading::Overload;
pub use recording::Recorder;

use super::evaluation::Value;
use super::messages::TypeError;
use super::unification::Waiting;
use super::{Elaborator, Failure, Result};
use crate::editor::index::budget_after_limit;
use crate::source::Span;

/// A `?` in the source.
pub struct Hole {
    pub name: Option<Rc<str>>,
    pub span: Span,
    pub context: Context,
    pub goal: Value,
}

impl Elaborator {
    /// Runs `work` on one clause or signature, which has its own metavariables and budget.
    fn unit<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.evaluator.renew(self.budget);
        self.waiting = Waiting::default();
        let outcome = work(self);
        self.record_notes();
        self.report_holes();
        match outcome {
            _ if self.evaluator.is_exhausted() => {
                let steps = self.budget;
                if self.recorder.is_some() {
                    self.budget = budget_after_limit(steps);
                }
                Err(TypeError::OutOfBudget { steps }.at(span).into())
            }
            Err(_) if self.evaluator.met_failed_function => Err(Failure::Echo),
            outcome => outcome,
        }
    }

    /// Fails unless all that was left waiting in this unit gets done.
    pub(super) fn finish(&mut self) -> Result<()> {
        self.settle()?;
        let has_error_term = self.record_notes();
        let unsolved = self.waiting.unsolved();
        if has_error_term || !self.holes.is_empty() {
            return Err(Failure::Echo);
        }
        self.explain_unsolved(unsolved).map_or(Ok(()), |error| Err(error.into()))
    }
}
