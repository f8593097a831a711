//! From checked core terms to an untyped lambda IR, and everything that works on that IR.

pub mod ir;
