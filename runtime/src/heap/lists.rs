//! Building many cells of a list at once, for the text that a program reads.

use super::Heap;
use super::object::slots;
use crate::layout::{Value, WORD};
use crate::system::{limit, statistics};

const CELL: usize = 2 * WORD;

impl Heap {
    /// Prepares for so many cells in the old generation. It may collect.
    pub fn expect_old_cells(&mut self, count: usize) {
        self.collect(0);
        self.policy.note_bulk(count * CELL);
    }

    /// Puts elements, of which there are some and none is an object, before the topmost held list.
    /// It may collect, unless the cells are to be old. Then that list must not be young.
    pub fn prepend(
        &mut self,
        tag: u64,
        elements: impl ExactSizeIterator<Item = Value>,
        is_old: bool,
    ) {
        let count = elements.len();
        let address = if is_old {
            let address = self.old.take(count * CELL);
            statistics::ALLOCATED.add(count * CELL);
            limit::charge_heap(self.young.size() + self.old.mapped);
            address
        } else {
            self.reserve(2 * count);
            self.claim(2 * count)
        };
        // SAFETY: the words have just been set aside.
        let words = unsafe { slots(address, 2 * count) };
        let mut next = address as u64 + tag;
        for (cell, element) in words.chunks_exact(2).zip(elements) {
            next += CELL as u64;
            cell[0].set(element);
            cell[1].set(Value(next));
        }
        words[2 * count - 1].set(self.pop());
        self.held.push(Value(address as u64 + tag));
    }
}
