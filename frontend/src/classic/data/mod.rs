//! Data types: what a declaration must satisfy, and what follows from its constructors.

mod declaration;
mod errors;
mod facts;
mod forcing;
mod indices;
mod instance;
mod positivity;

pub use declaration::OpenConstructor;
pub use facts::Generic;
