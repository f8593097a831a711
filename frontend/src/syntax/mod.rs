//! The surface language: tokens, grammar and scopes.

pub(crate) mod ast;
