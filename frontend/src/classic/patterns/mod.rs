//! Pattern matching: the typing rules for clauses, `case` and patterns, and coverage.

mod case;
mod clause;
mod constructor;
mod coverage;
mod errors;
mod matching;
mod pattern;

pub use case_tree::{for_case, for_function};
pub use pattern::{LeftSide, Place, component_mode};
