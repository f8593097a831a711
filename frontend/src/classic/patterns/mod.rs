//! Pattern matching: the typing rules for clauses, `case` and patterns, and coverage.

mod case;
mod clause;
mod constructor;
mod coverage;
mod errors;
mod matching;
mod pattern;
mod suggestions;

pub use pattern::{LeftSide, Place, component_mode};
