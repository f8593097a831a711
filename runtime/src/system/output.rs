//! Standard output, buffered, but never late.
//!
//! The next line may take for ever to compute, so the program cannot be the one that decides to
//! flush. A timer does, a moment after the first byte enters an empty buffer. It counts processor
//! time, which leaves alone an alarm that the parent process has set.

use core::cell::UnsafeCell;
use core::ffi::{c_int, c_void};
use core::fmt;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicUsize, compiler_fence};

use super::Errno;

const CAPACITY: usize = 64 << 10;
const DELAY_MICROSECONDS: libc::suseconds_t = 10_000;

struct Buffer {
    bytes: [u8; CAPACITY],
    length: usize,
}

struct Shared(UnsafeCell<Buffer>);

// SAFETY: there is one thread, and `IS_BUSY` keeps signal handlers out while the buffer is in use.
unsafe impl Sync for Shared {}

static BUFFER: Shared = Shared(UnsafeCell::new(Buffer { bytes: [0; CAPACITY], length: 0 }));
static IS_BUSY: AtomicBool = AtomicBool::new(false);
static IS_TIMER_SET: AtomicBool = AtomicBool::new(false);
/// How many bytes of an unfinished line have been printed.
static COLUMN: AtomicUsize = AtomicUsize::new(0);

/// Makes a failed write an error to handle, where it would be a signal.
pub fn prepare() {
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    super::handle(libc::SIGVTALRM, on_timer);
}

/// Prints a piece of a value. If the program stops before the line is done, the line is ended.
pub fn print(text: &str) {
    write(text.as_bytes());
    let column = if text.ends_with('\n') { 0 } else { COLUMN.load(Relaxed) + text.len() };
    COLUMN.store(column, Relaxed);
}

pub fn write(mut rest: &[u8]) {
    with_buffer(|buffer| {
        while rest.len() > CAPACITY - buffer.length {
            let fitting;
            (fitting, rest) = rest.split_at(CAPACITY - buffer.length);
            buffer.append(fitting);
            buffer.flush();
        }
        buffer.append(rest);
    });
    if !IS_TIMER_SET.load(Relaxed) {
        set_timer();
    }
}

/// A failure cannot be reported there, but the status tells of it.
pub fn write_error(bytes: &[u8]) {
    if let Err(error) = super::write_all(libc::STDERR_FILENO, bytes) {
        super::exit((error != Errno(libc::EPIPE)).into())
    }
}

/// For `write!`.
pub struct Output;

impl fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        print(text);
        Ok(())
    }
}

pub fn flush() {
    with_buffer(Buffer::flush);
}

/// Ends a line that was cut short, and flushes.
pub(super) fn finish() {
    if COLUMN.load(Relaxed) > 0 {
        print("\n");
    }
    flush();
}

/// Does nothing in a signal handler that has interrupted another use, and then gives `false`.
fn with_buffer(action: impl FnOnce(&mut Buffer)) -> bool {
    if IS_BUSY.load(Relaxed) {
        return false;
    }
    IS_BUSY.store(true, Relaxed);
    compiler_fence(Acquire);
    // SAFETY: no other reference exists while `IS_BUSY` is set.
    action(unsafe { &mut *BUFFER.0.get() });
    IS_BUSY.store(false, Release);
    true
}

impl Buffer {
    fn append(&mut self, bytes: &[u8]) {
        self.bytes[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }

    fn flush(&mut self) {
        match super::write_all(libc::STDOUT_FILENO, &self.bytes[..self.length]) {
            Ok(()) => self.length = 0,
            Err(Errno(libc::EPIPE)) => super::exit_without_output(0),
            Err(error) => super::fail(1, format_args!("cannot write the output: {error}")),
        }
    }
}

fn set_timer() {
    IS_TIMER_SET.store(true, Relaxed);
    let timer = libc::itimerval {
        it_interval: libc::timeval { tv_sec: 0, tv_usec: 0 },
        it_value: libc::timeval { tv_sec: 0, tv_usec: DELAY_MICROSECONDS },
    };
    // SAFETY: the old value may be null.
    unsafe { libc::setitimer(libc::ITIMER_VIRTUAL, &timer, core::ptr::null_mut()) };
}

extern "C" fn on_timer(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {
    let errno = Errno::last();
    IS_TIMER_SET.store(false, Relaxed);
    if !with_buffer(Buffer::flush) {
        set_timer();
    }
    errno.restore();
}
