//! The top level: blocks of definitions, the modifiers around them, and the interface of `main`.

mod adopted;
mod block;
mod errors;
mod inputs;
mod modifiers;
mod outputs;

pub use block::{Block, Occurrence};
pub use errors::DeclarationError;
pub use modifiers::Modifiers;
pub use outputs::Delays;

pub(crate) use adopted::describe_main;
