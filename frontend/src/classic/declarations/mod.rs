//! The top level: blocks of definitions, the modifiers around them, and the interface of `main`.

mod block;
mod inputs;
mod modifiers;

pub use block::{Block, Occurrence};
pub use modifiers::Modifiers;
