//! For the compiler's own process: a refused allocation ends in a message, even before `main`,
//! where Rust would abort and no handler is yet in place.

use core::alloc::{GlobalAlloc, Layout};

/// The allocator inside, but for exiting with the status 2 where that fails.
pub struct ExitWhenRefused<A>(pub A);

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { refuse() } else { block }
}

#[cold]
fn refuse() -> ! {
    super::report(format_args!(
        "error: memory allocation failed: the system or a `ulimit` allows no more\n"
    ));
    // SAFETY: it has no precondition, and runs nothing that could allocate.
    unsafe { libc::_exit(2) }
}

// SAFETY: each method hands its arguments, and so its contract, to the same method of `A`.
unsafe impl<A: GlobalAlloc> GlobalAlloc for ExitWhenRefused<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { self.0.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { self.0.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { self.0.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { self.0.dealloc(block, layout) }
    }
}
