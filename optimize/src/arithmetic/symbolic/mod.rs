//! Reasoning about all arguments at once: symbolic values, the paths that tests divide them into,
//! and a prover for what holds on a path.

mod linear;
mod path;
mod polynomial;
mod prover;
mod tree;
mod value;
mod witness;

pub use path::{Budget, Path, explore};
pub use polynomial::{Division, Factor, Polynomial};
pub use prover::Hypotheses;
pub use tree::{Condition, Route, Tree};
pub use value::{Head, Node, Substitution, Tag, Value};
