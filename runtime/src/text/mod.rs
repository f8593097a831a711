//! From bytes to lines, and from text to the description of a value. None of it touches the heap.

#![deny(unsafe_code)]

pub mod encoding;
#[cfg(test)]
mod fuzz;
pub mod lines;
mod literal;
pub mod parse;
#[cfg(test)]
pub mod tests;
mod tokens;
