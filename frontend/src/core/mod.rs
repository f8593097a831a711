//! The core language: what the checker produces, and all that later stages see.
//!
//! Every binder, argument and field says whether it exists at run time, every constructor is
//! resolved and every `_` is solved, so erasure needs no types.

mod listing;
mod matching;
mod polarity;
pub(crate) mod print;
mod program;
mod term;

pub use matching::*;
pub use polarity::Polarity;
pub use program::*;
pub use term::*;
