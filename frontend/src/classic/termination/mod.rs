//! Termination and productivity: `descent` measures each call, and `size_change` judges the cycles.

mod components;
mod descent;
mod errors;
mod size_change;

pub use components::cyclic_components;
pub use descent::{Caller, Passed};
pub use errors::TerminationError;
pub use size_change::{Call, Guard};
