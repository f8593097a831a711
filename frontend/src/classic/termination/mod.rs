//! Termination and productivity: `descent` measures each call, and `size_change` judges the cycles.

mod components;
mod descent;
mod errors;
mod matrix;
mod measure;
mod ranking;
mod size_change;

pub use components::cyclic_components;
pub use descent::{Caller, Passed};
pub use errors::TerminationError;
pub use matrix::Guard;
pub use measure::{Measure, Recursion};
pub use size_change::Call;
