//! Termination and productivity: `descent` measures each call, and `size_change` judges the cycles.

mod descent;
mod errors;
mod size_change;

pub use descent::{Caller, Passed};
pub use errors::TerminationError;
pub use size_change::{Call, Guard};
