//! The limit on memory, which the heap, the stack and the runtime's own vectors share.

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};

use super::{control_group, read_text, stack};

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
static HEAP: AtomicUsize = AtomicUsize::new(0);
static VECTORS: AtomicUsize = AtomicUsize::new(0);

/// A program with effects keeps its command line for itself.
pub static IS_SET_BY_VARIABLE: AtomicBool = AtomicBool::new(false);

pub fn set(bytes: usize) {
    LIMIT.store(bytes, Relaxed);
}

/// How much the heap could take, beside the stack and the vectors as they are now.
pub fn for_heap() -> usize {
    LIMIT.load(Relaxed).saturating_sub(VECTORS.load(Relaxed) + stack::depth())
}

/// Notes the size of the heap, and leaves the rest to the stack.
pub fn charge_heap(bytes: usize) {
    HEAP.store(bytes, Relaxed);
    stack::allow(LIMIT.load(Relaxed).saturating_sub(bytes + VECTORS.load(Relaxed)));
}

pub fn out_of_memory() -> ! {
    exhausted(if stack::depth() > LIMIT.load(Relaxed) / 2 { "stack" } else { "memory" })
}

pub(super) fn exhausted(what: &str) -> ! {
    let limit = LIMIT.load(Relaxed);
    let (amount, unit) = match limit {
        ..0x400 => (limit, "bytes"),
        0x400..0xa0_0000 => (limit >> 10, "KiB"),
        _ => (limit >> 20, "MiB"),
    };
    let advice = match IS_SET_BY_VARIABLE.load(Relaxed) {
        false => "which --memory sets",
        true => "which --memory sets in MINIAGDA_OPTIONS",
    };
    super::fail(1, format_args!("out of {what}: the limit, {advice}, is {amount} {unit}"))
}

/// Most of what the machine and the container have left, and of what the process may map.
pub fn default() -> usize {
    let known = [available_in_machine(), control_group::room(""), limit_of_process()];
    known.into_iter().flatten().min().unwrap_or(4 << 30) / 8 * 7
}

pub(super) fn limit_of_process() -> Option<usize> {
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is that of a local variable.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    });
    limits.into_iter().filter(|&limit| limit != libc::RLIM_INFINITY).min().map(|limit| limit as _)
}

fn available_in_machine() -> Option<usize> {
    let text = read_text("/proc/meminfo")?;
    let line = text.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
    Some(line.trim_end_matches("kB").trim_ascii().parse::<usize>().ok()? << 10)
}

/// The C library's allocator, within the limit.
#[cfg_attr(not(standalone), expect(dead_code, reason = "only compiled programs install it"))]
struct Allocator;

#[cfg(standalone)]
#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: `realloc` aligns to 16 bytes, and no type in the runtime needs more.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: `realloc` takes null for an empty block.
        unsafe { self.realloc(core::ptr::null_mut(), Layout::new::<()>(), layout.size()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        VECTORS.store(VECTORS.load(Relaxed) - layout.size(), Relaxed);
        // SAFETY: the caller got the block from `realloc`.
        unsafe { libc::free(block.cast()) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        VECTORS.store(VECTORS.load(Relaxed) - layout.size() + size, Relaxed);
        if HEAP.load(Relaxed) >= for_heap() {
            out_of_memory();
        }
        loop {
            // SAFETY: the block is null or from `realloc`, and a failure leaves it as it is.
            let moved = unsafe { libc::realloc(block.cast(), size) };
            if !moved.is_null() {
                return moved.cast();
            }
            if !stack::give_up_address_space() {
                out_of_memory();
            }
        }
    }
}
