//! When two values are equal, when one type is below another, and what an equation implies.
//!
//! Nothing here knows of source syntax: a failure is a [`Mismatch`] between values.

mod approximate;
mod compare;
mod errors;
mod evidence;
mod question;
mod sharing;
mod stuck;
mod subtype;
mod unify;

pub use compare::{Mismatch, Relation};
pub use unify::{Solvable, Unified, Unifier};
