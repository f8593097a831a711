//! Subtyping and conversion with metavariables.
//!
//! `compare` takes two values apart, `solve` finds a metavariable by pattern unification, and what
//! neither can decide yet goes to `waiting`. There is no backtracking. `indices` is the other
//! unifier, by which a constructor pattern teaches something about variables.

mod compare;
mod indices;
mod solve;
mod waiting;

use std::rc::Rc;

pub use indices::Unified;
pub use waiting::{Problem, Task, Waiting};

use super::evaluation::Value;
use super::term::Level;
use super::typing::Context;
use super::{Elaborator, Result};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Subtype,
}

/// The comparison that a rule asked for, to be shown if some part of it fails.
pub struct Goal {
    pub context: Context,
    pub span: Span,
    pub found: Value,
    pub expected: Value,
    pub relation: Relation,
}

/// A part of a goal: `left ≤ right` or `left = right`, under the binders that led to it.
#[derive(Clone)]
pub struct Equation {
    pub goal: Rc<Goal>,
    pub depth: Level,
    pub relation: Relation,
    pub left: Value,
    pub right: Value,
}

pub enum Clash {
    Differ(Equation),
    /// A solution would contain itself.
    Occurs(Equation),
    /// A solution would mention this variable, which is bound after its metavariable.
    Escapes(Equation, Level),
}

type Compared = std::result::Result<(), Box<Clash>>;

impl Equation {
    fn part(&self, relation: Relation, left: &Value, right: &Value) -> Equation {
        Equation {
            goal: self.goal.clone(),
            depth: self.depth,
            relation,
            left: left.clone(),
            right: right.clone(),
        }
    }

    fn differs(self) -> Compared {
        Err(Box::new(Clash::Differ(self)))
    }
}

impl Elaborator {
    /// Requires `found ≤ expected`, or `found = expected`, now or once more is known.
    pub(super) fn require(
        &mut self,
        context: &Context,
        span: Span,
        relation: Relation,
        found: &Value,
        expected: &Value,
    ) -> Result<()> {
        if found.is(expected) {
            return Ok(());
        }
        let (left, right) = (found.clone(), expected.clone());
        let goal = Goal {
            context: context.clone(),
            span,
            found: left.clone(),
            expected: right.clone(),
            relation,
        };
        self.attempt(Equation {
            goal: Rc::new(goal),
            depth: context.depth,
            relation,
            left,
            right,
        })?;
        self.wake()
    }

    fn attempt(&mut self, equation: Equation) -> Result<()> {
        let outcome = self.compare(equation, &mut compare::Assumed::default());
        outcome.map_err(|clash| self.explain_clash(&clash).into())
    }
}
