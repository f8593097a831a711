//! The paths at which version 0.1 published the IR and the optimiser.

pub use miniagdac_ir as ir;
pub use miniagdac_optimize as optimize;
pub use miniagdac_optimize::{arithmetic, defer, optimize};
