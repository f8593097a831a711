//! How large the generations are.

use crate::layout::HEAP_FULL_BIT;
use crate::system::pages::{HUGE_PAGE, PAGE};

/// A typical second-level cache. A smaller one measures no faster.
const SMALLEST_NURSERY: usize = 1 << 20;
const LARGEST_NURSERY: usize = 16 << 20;
const STRESS_NURSERY: usize = 256;
/// How much may be promoted before a major collection, however little is alive. It is small, so
/// that a stream behind a dead old thunk is cut loose early.
const LEAST_PROMOTION: usize = 2 << 20;

pub struct Policy {
    pub is_stressed: bool,
    /// The nursery size that suits the recent rate of survival.
    preferred_nursery: usize,
    /// What the last major collection found alive.
    live: usize,
    /// Nearly all was, so that collection gained nothing, and the next can wait longer.
    is_growing: bool,
    /// The size of a text that has gone straight into the old generation since then.
    bulk: usize,
}

impl Policy {
    pub fn new(is_stressed: bool) -> Policy {
        Policy {
            is_stressed,
            preferred_nursery: SMALLEST_NURSERY,
            live: 0,
            is_growing: false,
            bulk: 0,
        }
    }

    /// The old generation grows and shrinks by so much, where `room` bytes are free.
    pub fn chunk_size(&self, room: usize) -> usize {
        if self.is_stressed || room < 64 * HUGE_PAGE { PAGE } else { HUGE_PAGE }
    }

    /// The size of the next nursery, where `roots` bytes are scanned by every collection. It grows
    /// with the roots, so that deep recursion takes linear time.
    pub fn nursery_size(&self, roots: usize, affordable: usize) -> usize {
        let preferred = if self.is_stressed { STRESS_NURSERY } else { self.preferred_nursery };
        let wanted = preferred.max((roots / 4).next_power_of_two()).min(HEAP_FULL_BIT as usize);
        wanted.min(1 << affordable.max(roots / 64).max(STRESS_NURSERY).ilog2())
    }

    /// A nursery that much survives is too small for its objects to die in. If all survives, a larger
    /// one would only put off the copy that brings them into order. One that little survives can
    /// shrink back into the cache.
    pub fn note_minor(&mut self, allocated: usize, survived: usize) {
        let largest = (2 * self.live).next_power_of_two().clamp(8 << 20, LARGEST_NURSERY);
        if (allocated / 16..allocated / 16 * 15).contains(&survived) {
            self.preferred_nursery = (2 * self.preferred_nursery).min(largest);
        } else if survived < allocated / 256 {
            self.preferred_nursery = (self.preferred_nursery / 2).max(SMALLEST_NURSERY);
        }
    }

    pub fn note_major(&mut self, before: usize, live: usize) {
        (self.live, self.bulk) = (live, 0);
        self.is_growing = live > before / 8 * 7;
    }

    pub fn note_bulk(&mut self, size: usize) {
        self.bulk = self.bulk.max(size);
    }

    /// The size of the old generation at which the next major collection is due.
    pub fn threshold(&self) -> usize {
        3 * self.bulk
            + match (self.is_stressed, self.is_growing) {
                (true, _) => self.live + self.live / 4 + STRESS_NURSERY,
                (false, false) => 2 * self.live + LEAST_PROMOTION,
                (false, true) => 3 * self.live + LEAST_PROMOTION,
            }
    }

    /// How much of the old generation is worth keeping mapped: what the next major collection
    /// will need. Under stress, a stale pointer should fault.
    pub fn mapping(&self) -> usize {
        if self.is_stressed { 0 } else { self.threshold() + self.live + 2 * LEAST_PROMOTION }
    }
}
