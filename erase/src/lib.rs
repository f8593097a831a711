//! From checked core terms to an untyped lambda IR, and everything that works on that IR.
//!
//! [`erase`] followed by [`defer`] is the least that gives a program its meaning.

pub mod arithmetic;
mod defer;
pub mod ir;
mod lower;
pub mod optimize;

pub use defer::defer;
pub use lower::{Options, erase};
pub use optimize::optimize;
