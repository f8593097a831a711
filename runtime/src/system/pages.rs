//! Memory straight from the kernel.

use core::ffi::c_int;
use core::ops::Range;

use super::{limit, stack};

/// A multiple of the page size on every supported machine.
pub const PAGE: usize = 64 << 10;
pub const HUGE_PAGE: usize = 2 << 20;

/// Maps zeroed memory at exactly these addresses, and gives whether they were free. It ends the
/// program if the system has no room at all.
pub fn map_at(addresses: Range<usize>) -> bool {
    let start = loop {
        // SAFETY: without `MAP_FIXED` the address is a hint, and nothing is replaced.
        match unsafe {
            mmap(addresses.start, addresses.len(), libc::PROT_READ | libc::PROT_WRITE, 0)
        } {
            Some(start) => break start,
            None if stack::give_up_address_space() => {}
            None => limit::out_of_memory(),
        }
    };
    if start != addresses.start {
        // SAFETY: the mapping is new.
        unsafe { unmap(start..start + addresses.len()) };
        return false;
    }
    // A fault costs far more than clearing a small page does, so large areas get huge ones.
    if addresses.len() >= HUGE_PAGE {
        prefer_huge_pages(addresses);
    }
    true
}

/// Maps fresh pages anywhere, if `address` is 0, or in place of the unused ones there.
pub(super) fn map(address: usize, size: usize, protection: c_int) -> Option<usize> {
    let place = if address == 0 { 0 } else { libc::MAP_FIXED };
    // SAFETY: only the stack gives an address, of a part of its own mapping that it has left.
    unsafe { mmap(address, size, protection, place) }
}

/// # Safety
/// With `MAP_FIXED`, nothing may use the pages at the address any more.
unsafe fn mmap(address: usize, size: usize, protection: c_int, place: c_int) -> Option<usize> {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | place;
    // SAFETY: by the contract above.
    let start = unsafe { libc::mmap(address as *mut _, size, protection, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start as usize)
}

/// # Safety
/// Nothing may use the pages any more.
pub unsafe fn unmap(addresses: Range<usize>) {
    // SAFETY: by the contract above.
    unsafe { libc::munmap(addresses.start as *mut _, addresses.len()) };
}

pub(super) fn prefer_huge_pages(addresses: Range<usize>) {
    // SAFETY: the advice changes no contents.
    unsafe { libc::madvise(addresses.start as *mut _, addresses.len(), libc::MADV_HUGEPAGE) };
}
