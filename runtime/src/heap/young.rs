//! The young generation, and with it the place of the whole heap.
//!
//! ```text
//!                 limit
//! ... <- nursery    |  slack | aged | aged |   ...   | old generation -> ...
//! ```
//!
//! The addresses answer the two questions of generated code without a load. The nursery is full
//! when the heap pointer has [`HEAP_FULL_BIT`], and an object above the heap pointer may be old.
//! The old generation starts where the high half of an address changes.

use core::ops::Range;

use super::object::slots;
use super::space::Space;
use crate::layout::{HEAP_FULL_BIT, Value, WORD};
use crate::system::limit;
use crate::system::pages::{self, HUGE_PAGE, PAGE};

/// Far above an executable that is not position-independent, and far below where the system puts
/// one that is, so that the heap can grow both ways.
const FIRST_PLACE: usize = 32 << 30;
const PLACES: usize = 1024;
/// An aged object that lives on is copied twice, so there is room for only a few.
const LARGEST_AGED: usize = 512 << 10;
const SMALLEST_AGED: usize = 256;
/// Overwrites what a collection has left behind, under stress. It points to no valid address.
pub const POISON: Value = Value(0xdead_dead_dead_dea1);

pub struct Young {
    pub nursery: Range<usize>,
    /// How many bytes below the limit are mapped. A nursery that shrinks keeps its pages.
    mapped: usize,
    /// The survivors of the last collection.
    pub aged: Space,
}

impl Young {
    /// With an empty nursery.
    pub fn new() -> Young {
        let mut limits = (1..=PLACES).map(|place| place * FIRST_PLACE + HEAP_FULL_BIT as usize);
        let limit = limits
            .find(|&limit| pages::map_at(limit..limit + PAGE + 2 * LARGEST_AGED))
            .unwrap_or_else(|| limit::out_of_memory());
        Young { nursery: limit..limit, mapped: 0, aged: Space::new(limit + PAGE..limit + PAGE) }
    }

    /// The nursery must hold nothing. Of its unused pages, at most `affordable` bytes stay.
    pub fn resize(&mut self, size: usize, affordable: usize) {
        let limit = self.nursery.end;
        let unit = if size.max(affordable) >= HUGE_PAGE { HUGE_PAGE } else { PAGE };
        let wanted = size.max(self.mapped.min(affordable)).next_multiple_of(unit);
        if wanted < self.mapped {
            // SAFETY: the nursery holds nothing.
            unsafe { pages::unmap(limit - self.mapped..limit - wanted) };
        } else if wanted > self.mapped && !pages::map_at(limit - wanted..limit - self.mapped) {
            limit::out_of_memory();
        }
        (self.nursery.start, self.mapped) = (limit - size, wanted);
    }

    /// The memory that it can touch.
    pub fn size(&self) -> usize {
        self.mapped + 2 * self.spare().capacity()
    }

    pub fn addresses(&self) -> Range<usize> {
        self.nursery.start..self.nursery.end + HEAP_FULL_BIT as usize
    }

    /// The space that receives the next survivors.
    pub fn spare(&self) -> Space {
        let first = self.nursery.end + PAGE;
        let start = if self.aged.start == first { first + LARGEST_AGED } else { first };
        Space::new(start..start + (self.nursery.len() / 8).clamp(SMALLEST_AGED, LARGEST_AGED))
    }

    pub fn poison(&self, heap_pointer: usize) {
        for used in [self.nursery.start..heap_pointer, self.aged.start..self.aged.next] {
            // SAFETY: both ranges are mapped.
            unsafe { slots(used.start, used.len() / WORD) }.iter().for_each(|it| it.set(POISON));
        }
    }
}
