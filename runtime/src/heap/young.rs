//! The young generation: a nursery between two spaces for aged objects.
//!
//! ```text
//! | aged | nursery | aged |
//! ```
//!
//! One of the two holds the survivors of the last collection and the other receives those of the
//! next, so that what is collected is always one range of addresses.

use core::ops::Range;

use super::copy::{Region, Space};
use super::object::Slot;
use crate::layout::{HEAP_SLACK, Value, WORD};
use crate::system::pages::Pages;

/// An aged object that lives on is copied twice, so there is room for only a few.
const LARGEST_AGED: usize = 512 << 10;
const SMALLEST_AGED: usize = 256;
/// Overwrites what a collection has left behind, under stress. It points to no valid address.
pub const POISON: Value = Value(0xdead_dead_dead_dea1);

pub struct Young {
    pages: Pages,
    /// The survivors of the last collection.
    pub aged: Space,
}

impl Young {
    pub fn new(nursery_size: usize) -> Young {
        let aged_size = (nursery_size / 8).clamp(SMALLEST_AGED, LARGEST_AGED);
        let pages = Pages::new(nursery_size + HEAP_SLACK * WORD + 2 * aged_size);
        let start = pages.addresses().start;
        Young { pages, aged: Space::new(start..start + aged_size) }
    }

    pub fn size(&self) -> usize {
        self.pages.addresses().len()
    }

    /// Where allocation may start. [`HEAP_SLACK`] words follow it.
    pub fn nursery(&self) -> Range<usize> {
        let Range { start, end } = self.pages.addresses();
        start + self.aged.capacity()..end - self.aged.capacity() - HEAP_SLACK * WORD
    }

    /// The nursery and the survivors.
    pub fn occupied(&self) -> Region {
        let nursery = self.nursery();
        let end = nursery.end + HEAP_SLACK * WORD;
        Region::new(self.aged.start.min(nursery.start)..self.aged.end.max(end))
    }

    /// The space that receives the next survivors.
    pub fn spare(&self) -> Space {
        let Range { start, end } = self.pages.addresses();
        let spare = if self.aged.start == start { end - self.aged.capacity() } else { start };
        Space::new(spare..spare + self.aged.capacity())
    }

    pub fn poison(&self, heap_pointer: usize) {
        let used = (self.nursery().start..heap_pointer).step_by(WORD);
        for address in used.chain((self.aged.start..self.aged.next).step_by(WORD)) {
            Slot(address).set(POISON);
        }
    }
}
