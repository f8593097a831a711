//! What the system may deny the compiler. Each denial ends in a message and status 2, not a signal.

use std::panic::PanicHookInfo;
use std::sync::Arc;

use rustix::process::{Resource, getrlimit};
use signal_hook::consts::{SIGCHLD, SIGXFSZ};
use signal_hook::flag;

use crate::failure::Failure;

/// The deep stack, the allocator's first arena, and a little for all else.
const NEEDED_MEBIBYTES: u64 = 2200;

pub fn catch_signals() {
    // With a handler, a write past `ulimit -f` is an error like any other, and a child can be waited
    // for even if our parent ignores its own.
    for signal in [SIGXFSZ, SIGCHLD] {
        let _ = flag::register(signal, Arc::default());
    }
}

pub fn check_address_space() -> Result<(), Failure> {
    for (resource, option) in [(Resource::As, "-v"), (Resource::Data, "-d")] {
        if getrlimit(resource).current.is_some_and(|bytes| bytes < NEEDED_MEBIBYTES << 20) {
            let message = format!("the compiler needs {NEEDED_MEBIBYTES} MiB of address space");
            return Err(Failure::new(message)
                .note(
                    "it reserves that for its stack and heap, and uses only what the program needs",
                )
                .help(format!("raise the limit that `ulimit {option}` sets")));
        }
    }
    Ok(())
}

/// `stacker` has no way but a panic to say that the system gave it no memory.
pub fn refused_stack(panic: &PanicHookInfo) -> Option<Failure> {
    let is_refusal = panic.location()?.file().ends_with("mmap_stack_restore_guard.rs");
    is_refusal.then(|| Failure::new("memory allocation for the compiler's stack failed"))
}
