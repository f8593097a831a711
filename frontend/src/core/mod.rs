//! The core language: what the checker produces, and all that later stages see.
//!
//! Every binder, argument and field says whether it exists at run time, every constructor is
//! resolved and every `_` is solved, so erasure needs no types.

mod case_tree;
mod matching;
mod polarity;
pub(crate) mod print;
mod program;
mod term;

pub(crate) use case_tree::{
    Known, Typing, case_tree, case_tree_of_branches, missing_cases, reached_clauses,
};
pub use matching::*;
pub use polarity::Polarity;
pub use program::*;
pub use term::*;
