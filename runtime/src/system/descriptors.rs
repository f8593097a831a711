//! Which standard descriptors the process started without, for the compiler.
//!
//! Rust opens `/dev/null` in their place before `main`. `--eval` would then take a closed input for
//! an empty one, where a compiled program reports it. So they are looked at before Rust starts.

use core::ffi::c_int;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

static WAS_CLOSED: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];

// SAFETY: the section holds C functions, and this one needs nothing of Rust to be set up.
#[unsafe(link_section = ".init_array")]
#[used]
static LOOK: extern "C" fn() = look;

extern "C" fn look() {
    for (file, was_closed) in (0..).zip(&WAS_CLOSED) {
        // SAFETY: reading the flags of a descriptor changes nothing.
        was_closed.store(unsafe { libc::fcntl(file, libc::F_GETFD) } < 0, Relaxed);
    }
}

pub fn was_closed_at_start(file: c_int) -> bool {
    WAS_CLOSED.get(file as usize).is_some_and(|was_closed| was_closed.load(Relaxed))
}
