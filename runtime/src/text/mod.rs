//! From bytes to lines, and from text to the description of a value. None of it touches the heap.

#![deny(unsafe_code)]

pub mod lines;
pub mod parse;
mod tokens;
