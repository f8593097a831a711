//! What keeps the kernel from hanging or crashing: every loop and every recursion pays here.
//!
//! Checking need not end by itself. Honest programs can compute for years in a type, and under a
//! false assumption a well-typed term can loop, since an erased proof always matches.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Fault, Result, require};

/// In bytes.
pub const MEMORY_LIMIT: usize = 1 << 30;

/// More bytes of stack than any function uses between two payments.
const STACK_RESERVE: usize = 128 << 10;

pub struct Budget<'a> {
    pub steps: u64,
    pub interrupt: &'a AtomicBool,
}

impl Budget<'_> {
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        let has_stack = stacker::remaining_stack().is_none_or(|bytes| bytes > STACK_RESERVE);
        let may_go_on = has_stack && !self.interrupt.load(Ordering::Relaxed);
        require(may_go_on && steps as u64 <= self.steps, || Fault::OutOfBudget)?;
        self.steps -= steps as u64;
        Ok(())
    }
}
