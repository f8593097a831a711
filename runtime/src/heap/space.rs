//! Ranges of addresses.

use core::ops::Range;

/// A range of addresses that is filled from its start.
#[derive(Clone, Copy, Debug, Default)]
pub struct Space {
    pub start: usize,
    pub next: usize,
    pub end: usize,
}

impl Space {
    pub fn new(addresses: Range<usize>) -> Space {
        Space { start: addresses.start, next: addresses.start, end: addresses.end }
    }

    pub fn capacity(&self) -> usize {
        self.end - self.start
    }

    pub fn used(&self) -> usize {
        self.next - self.start
    }

    /// Gives the address of so many bytes, if they fit.
    #[inline(always)]
    pub fn take(&mut self, bytes: usize) -> Option<usize> {
        let address = self.next;
        (address + bytes <= self.end).then(|| {
            self.next += bytes;
            address
        })
    }
}

/// A range of addresses, in the form that takes one comparison to test.
#[derive(Clone, Copy)]
pub struct Region {
    start: usize,
    size: usize,
}

impl Region {
    pub fn new(addresses: Range<usize>) -> Region {
        Region { start: addresses.start, size: addresses.len() }
    }

    #[inline(always)]
    pub fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.size
    }
}
