//! What an editor asks about a file.

#[allow(dead_code, reason = "the checkers are yet to record into it")]
pub(crate) mod index;
