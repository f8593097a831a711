//! Sizes: their normal forms and order, the guesses for `_`, and the rules that keep a limit such as
//! `#` from being taken for a successor.

mod admissibility;
mod closure;
mod continuity;
mod errors;
mod finiteness;
mod holes;
mod hypotheses;
mod metas;
mod normal;

pub use continuity::{Discontinuity, Rules};
pub use errors::SizeError;
pub use finiteness::EarlyCall;
pub use holes::Holes;
pub use hypotheses::{Hypothesis, Unproved};
pub use metas::{MetaId, Metas};
pub use normal::{NormalSize, Sum};
