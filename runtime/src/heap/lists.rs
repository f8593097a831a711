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

    /// Puts from one to `most` elements, none of which is an object, before the topmost held list.
    /// It may collect, unless the cells are to be old. Then that list must not be young.
    pub fn prepend(
        &mut self,
        tag: u64,
        elements: impl Iterator<Item = Value>,
        most: usize,
        is_old: bool,
    ) {
        let address = if is_old {
            let address = self.old.take(most * CELL);
            statistics::ALLOCATED.add(most * CELL);
            limit::charge_heap(self.young.size() + self.old.mapped);
            address
        } else {
            self.reserve(2 * most);
            self.claim(2 * most)
        };
        // SAFETY: the words have just been set aside.
        let words = unsafe { slots(address, 2 * most) };
        let (mut next, mut last) = (address as u64 + tag, &words[1]);
        for (cell, element) in words.chunks_exact(2).zip(elements) {
            next += CELL as u64;
            cell[0].set(element);
            last = &cell[1];
            last.set(Value(next));
        }
        last.set(self.pop());
        self.held.push(Value(address as u64 + tag));
    }
}
