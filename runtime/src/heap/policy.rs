//! How large the generations are.

/// Half of a typical second-level cache.
const SMALLEST_NURSERY: usize = 1 << 20;
const LARGEST_NURSERY: usize = 32 << 20;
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
}

impl Policy {
    pub fn new(is_stressed: bool) -> Policy {
        Policy { is_stressed, preferred_nursery: SMALLEST_NURSERY, live: 0 }
    }

    /// The size of the next nursery, where `roots` bytes are scanned by every collection and `room`
    /// bytes are free. It grows with the roots, so that deep recursion takes linear time.
    pub fn nursery_size(&self, roots: usize, room: usize) -> usize {
        let preferred = if self.is_stressed { STRESS_NURSERY } else { self.preferred_nursery };
        let wanted = preferred.max((roots / 4).next_power_of_two());
        let affordable = (room / 8).max(roots / 64).max(STRESS_NURSERY);
        wanted.min(1 << affordable.ilog2())
    }

    /// A nursery that much survives is too small for its objects to die in. One that little
    /// survives can shrink back into the cache.
    pub fn note_minor(&mut self, allocated: usize, survived: usize) {
        let largest = (2 * self.live).next_power_of_two().clamp(8 << 20, LARGEST_NURSERY);
        if survived > allocated / 16 {
            self.preferred_nursery = (2 * self.preferred_nursery).min(largest);
        } else if survived < allocated / 256 {
            self.preferred_nursery = (self.preferred_nursery / 2).max(SMALLEST_NURSERY);
        }
    }

    pub fn note_major(&mut self, live: usize) {
        self.live = live;
    }

    /// The size of the old generation at which the next major collection is due.
    pub fn threshold(&self) -> usize {
        self.threshold_after(self.live)
    }

    pub fn threshold_after(&self, live: usize) -> usize {
        if self.is_stressed { live + live / 4 + STRESS_NURSERY } else { 2 * live + LEAST_PROMOTION }
    }
}
