//! The typing rules for expressions, which are checked bidirectionally. Start at `expression`.

mod application;
mod constructor;
mod context;
mod definition;
mod drift;
mod errors;
mod expression;
mod kinds;
mod numeral;
mod rank;
mod sort;

pub use application::Side;
pub use context::{Context, Level, Local, Origin};
pub use errors::{Found, TypeError};
pub use expression::spine;
pub use sort::{OpenBinder, close_all};
