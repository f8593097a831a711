//! The top level: blocks of definitions, the modifiers around them, and the interface of `main`.

mod block;
mod errors;
mod inputs;
mod modifiers;
mod outputs;

pub use block::{Block, Occurrence};
pub use errors::DeclarationError;
pub use modifiers::Modifiers;
