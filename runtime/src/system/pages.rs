//! Memory straight from the kernel.

use core::ffi::c_int;
use core::ops::Range;

use super::{limit, stack};

/// A multiple of the page size on every supported machine.
pub const PAGE: usize = 64 << 10;
const HUGE_PAGE: usize = 2 << 20;

/// Zeroed memory that takes up room only where it is touched.
pub struct Pages {
    mapping: Range<usize>,
    usable: Range<usize>,
}

impl Pages {
    /// Ends the program if the system has no room.
    pub fn new(bytes: usize) -> Pages {
        // A fault costs far more than clearing a small page does, so large areas get huge ones.
        let alignment = if bytes >= HUGE_PAGE { HUGE_PAGE } else { 1 };
        let size = (bytes + alignment).next_multiple_of(PAGE);
        let start = loop {
            match map(0, size, libc::PROT_READ | libc::PROT_WRITE) {
                Some(start) => break start,
                None if stack::give_up_address_space() => {}
                None => limit::out_of_memory(),
            }
        };
        let aligned = start.next_multiple_of(alignment);
        if alignment == HUGE_PAGE {
            prefer_huge_pages(aligned..aligned + bytes.next_multiple_of(PAGE));
        }
        Pages { mapping: start..start + size, usable: aligned..aligned + bytes }
    }

    pub fn addresses(&self) -> Range<usize> {
        self.usable.clone()
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: the mapping belongs to `self`.
        unsafe { unmap(self.mapping.clone()) }
    }
}

/// Maps fresh pages anywhere, if `address` is 0, or in place of the unused ones there.
pub(super) fn map(address: usize, size: usize, protection: c_int) -> Option<usize> {
    let place = if address == 0 { 0 } else { libc::MAP_FIXED };
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | place;
    // SAFETY: only the stack gives an address, of a part of its own mapping that it has left.
    let start = unsafe { libc::mmap(address as *mut _, size, protection, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start as usize)
}

/// # Safety
/// Nothing may use the pages any more.
pub(super) unsafe fn unmap(addresses: Range<usize>) {
    // SAFETY: by the contract above.
    unsafe { libc::munmap(addresses.start as *mut _, addresses.len()) };
}

pub(super) fn prefer_huge_pages(addresses: Range<usize>) {
    // SAFETY: the advice changes no contents.
    unsafe { libc::madvise(addresses.start as *mut _, addresses.len(), libc::MADV_HUGEPAGE) };
}
