//! The program's stack, which may grow as deep as the memory limit allows.
//!
//! ```text
//! FLOOR            FENCE                              TOP
//!   | inaccessible   | free            <- in use        |
//! ```
//!
//! Code never checks the depth. The fence moves as the heap changes size, and a fault below it
//! becomes a message.

use core::arch::naked_asm;
use core::ffi::{c_int, c_void};
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use super::limit;
use super::pages::{self, PAGE};

static FLOOR: AtomicUsize = AtomicUsize::new(0);
static FENCE: AtomicUsize = AtomicUsize::new(0);
static TOP: AtomicUsize = AtomicUsize::new(0);

const READ_WRITE: c_int = libc::PROT_READ | libc::PROT_WRITE;
/// The least that stays inaccessible. Larger frames probe each page in turn.
const GUARD: usize = PAGE;
/// What the runtime may need below the frame from which it moves the fence.
const MARGIN: usize = PAGE;
/// Most programs stay above this depth, and should not pay for clearing a huge page.
const SHALLOW: usize = 4 * PAGE;
const SIGNAL_STACK: usize = 2 * PAGE;

/// Makes a signal stack, on which a fault in the guard is reported.
pub fn watch_for_overflow() {
    let start = pages::map(0, SIGNAL_STACK, READ_WRITE).unwrap_or_else(|| limit::out_of_memory());
    let stack = libc::stack_t { ss_sp: start as *mut _, ss_flags: 0, ss_size: SIGNAL_STACK };
    // SAFETY: the pages are never unmapped.
    unsafe { libc::sigaltstack(&stack, core::ptr::null_mut()) };
    super::handle(libc::SIGSEGV, on_fault);
}

/// Continues with `next`, on a stack of `bytes`, or of as many as the system gives.
pub fn switch(bytes: usize, next: extern "C" fn() -> !) -> ! {
    let mappable = limit::limit_of_process().map_or(1 << 44, |limit| limit / 8 * 7);
    let mut size = bytes.min(mappable).max(SHALLOW).next_multiple_of(PAGE) + GUARD;
    let floor = loop {
        match pages::map(0, size, READ_WRITE) {
            Some(floor) => break floor,
            None if size > 4 * SHALLOW => size = (size / 2).next_multiple_of(PAGE),
            None => limit::out_of_memory(),
        }
    };
    pages::prefer_huge_pages(floor..floor + size - SHALLOW);
    FLOOR.store(floor, Relaxed);
    FENCE.store(floor, Relaxed);
    TOP.store(floor + size, Relaxed);
    move_fence(floor + GUARD);
    // SAFETY: the address is the aligned top of a mapping that lasts as long as the process.
    unsafe { call_on_stack(floor + size, next) }
}

/// Tells unwinders that the new stack ends here.
#[unsafe(naked)]
unsafe extern "C" fn call_on_stack(top: usize, next: extern "C" fn() -> !) -> ! {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        ".cfi_startproc",
        ".cfi_undefined rip",
        "mov rsp, rdi",
        "xor ebp, ebp",
        "call rsi",
        "ud2",
        ".cfi_endproc",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        ".cfi_startproc",
        ".cfi_undefined x30",
        "mov sp, x0",
        "mov x29, xzr",
        "blr x1",
        "brk #0",
        ".cfi_endproc",
    );
}

/// How many bytes are in use: 0 on any other stack.
pub fn depth() -> usize {
    let marker = 0u8;
    let (here, top) = (&raw const marker as usize, TOP.load(Relaxed));
    if (FLOOR.load(Relaxed)..top).contains(&here) { top - here } else { 0 }
}

/// Lets the stack take at most `bytes`.
pub(super) fn allow(bytes: usize) {
    let (floor, top) = (FLOOR.load(Relaxed), TOP.load(Relaxed));
    if top == 0 {
        return;
    }
    // Coarse steps keep the system calls rare.
    let step = (bytes.next_power_of_two() / 128).max(PAGE);
    let bytes = bytes / step * step;
    if bytes < depth() + MARGIN {
        limit::out_of_memory();
    }
    move_fence(top.saturating_sub(bytes).max(floor + GUARD));
}

/// Unmaps half of the unused part, for a process whose address space is limited.
pub(super) fn give_up_address_space() -> bool {
    let floor = FLOOR.load(Relaxed);
    let unused = (TOP.load(Relaxed) - floor).saturating_sub(depth() + GUARD + MARGIN);
    let new_floor = floor + unused / 2 / PAGE * PAGE;
    if new_floor == floor {
        return false;
    }
    move_fence(FENCE.load(Relaxed).max(new_floor + GUARD));
    FLOOR.store(new_floor, Relaxed);
    // SAFETY: the pages lie below the fence.
    unsafe { pages::unmap(floor..new_floor) };
    true
}

/// Pages that fall below the fence go back to the system.
fn move_fence(to: usize) {
    let from = FENCE.load(Relaxed);
    let protection = if to > from { libc::PROT_NONE } else { READ_WRITE };
    if to != from && pages::map(from.min(to), from.abs_diff(to), protection).is_some() {
        FENCE.store(to, Relaxed);
    }
}

extern "C" fn on_fault(signal: c_int, information: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the kernel passes a valid record, which for this signal has an address.
    let address = unsafe { (*information).si_addr() } as usize;
    if (FLOOR.load(Relaxed)..FENCE.load(Relaxed)).contains(&address) {
        limit::exhausted("stack");
    }
    // Only an unchecked assumption leads here. The fault recurs, where a debugger can see it.
    super::output::finish();
    // SAFETY: the default action runs no code.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
}
