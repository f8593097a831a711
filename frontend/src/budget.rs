//! The limits on checking one declaration, for both elaborators.
//!
//! Running out is sticky: from then on every value counts as stuck and every comparison fails, so
//! the work in hand ends quickly, and the elaborator reports the limit instead of what failed.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    /// How many values the classic checker holds. A module's memory is bounded by its steps alone.
    pub static LIVE_VALUES: Cell<u64> = const { Cell::new(0) };
}

/// Leaves room for the frames between two looks at the stack.
const STACK_RESERVE: usize = 8 << 20;
/// A live value takes about a hundred bytes, so the default budget allows under two gigabytes.
const STEPS_PER_LIVE_VALUE: u64 = 6;
const STEPS_BETWEEN_LOOKS: u64 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    Steps,
    Memory,
    Stack,
}

#[derive(Clone, Default)]
pub struct Budget {
    pub limit: u64,
    /// Once this is set, no budget has any steps left.
    interrupt: Arc<AtomicBool>,
    used: u64,
    /// The step at which work stops: the limit, or less for an attempt.
    end: u64,

    next_look: u64,
    live_at_start: u64,
    pub exhausted: Option<Exhausted>,
}

impl Budget {
    pub fn new(limit: u64, interrupt: Arc<AtomicBool>) -> Budget {
        Budget {
            limit,
            interrupt,
            end: limit,
            live_at_start: LIVE_VALUES.get(),
            ..Budget::default()
        }
    }

    /// Counts `steps`, and says whether work may go on.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> bool {
        self.used += steps;
        self.used < self.next_look || self.look()
    }

    #[cold]
    fn look(&mut self) -> bool {
        let live = LIVE_VALUES.get().saturating_sub(self.live_at_start);
        if self.exhausted.is_none() {
            if self.used > self.end || self.interrupt.load(Ordering::Relaxed) {
                self.exhausted = Some(Exhausted::Steps);
            } else if live > self.limit / STEPS_PER_LIVE_VALUE {
                self.exhausted = Some(Exhausted::Memory);
            } else if stacker::remaining_stack().is_some_and(|left| left < STACK_RESERVE) {
                self.exhausted = Some(Exhausted::Stack);
            } else {
                self.next_look = (self.used + STEPS_BETWEEN_LOOKS).min(self.end);
            }
        }
        self.exhausted.is_none()
    }

    pub fn used(&self) -> u64 {
        self.used
    }

    /// Starts an attempt of at most `steps`. The result goes to `restore`.
    pub fn allow_only(&mut self, steps: u64) -> u64 {
        let end = self.end.min(self.used.saturating_add(steps));
        std::mem::replace(&mut self.end, end)
    }

    /// Ends an attempt, and says whether it finished.
    pub fn restore(&mut self, end: u64) -> bool {
        self.end = end;
        let has_finished = self.exhausted.is_none();
        if self.exhausted == Some(Exhausted::Steps) && self.used <= end {
            self.exhausted = None;
        }
        has_finished
    }

    /// Starts afresh with `limit` steps, and returns the budget as it was.
    pub fn replace(&mut self, limit: u64) -> Budget {
        std::mem::replace(self, Budget::new(limit, self.interrupt.clone()))
    }

    pub fn renew(&mut self) {
        self.replace(self.limit);
    }
}
