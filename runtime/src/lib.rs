//! The run-time system of compiled programs: the collector, big numbers, effects, and reading and
//! showing values.
//!
//! The crate is built twice. The code generator uses the ordinary build for [`layout`] and
//! [`tables`], which are all that the two must agree on. The build script makes the other, with
//! `--cfg standalone`: it needs only the C library, and is [`OBJECT`].

#![cfg_attr(not(test), no_std)]
#![allow(unsafe_code, reason = "the collector and the system calls work on raw memory")]

extern crate alloc;

mod apply;
mod command;
#[doc(hidden)]
pub mod effects;
mod heap;
mod input;
pub mod layout;
mod machine;
mod natural;
mod perform;
mod run;
mod show;
mod system;
pub mod tables;
mod text;

pub use text::{encoding, lines};

pub use machine::miniagda_serve;
pub use run::miniagda_start;
#[cfg(not(standalone))]
#[doc(hidden)]
pub use system::{descriptors::was_closed_at_start, exhaustion::ExitWhenRefused};

/// The object file that every compiled program is linked with.
#[cfg(not(standalone))]
pub const OBJECT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

#[cfg(standalone)]
#[panic_handler]
fn panic(panic: &core::panic::PanicInfo) -> ! {
    system::fail(1, format_args!("a bug in the runtime of miniagdac: {}", panic.message()))
}

/// The precompiled `alloc` crate refers to these two, although nothing ever unwinds.
#[cfg(standalone)]
mod never_unwinding {
    #[unsafe(no_mangle)]
    extern "C" fn rust_eh_personality() {}

    // Weak, because a static C library brings the real one.
    core::arch::global_asm!(
        ".weak _Unwind_Resume",
        ".set _Unwind_Resume, {}",
        sym rust_eh_personality
    );
}
