//! Everything that talks to the operating system.

mod control_group;
#[cfg(not(standalone))]
pub mod descriptors;
#[cfg(not(standalone))]
pub mod exhaustion;
pub mod files;
pub mod limit;
pub mod output;
pub mod pages;
pub mod stack;
pub mod statistics;

use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::{CStr, c_int, c_void};
use core::fmt::{self, Write};

/// Ends the program, after what it has printed so far.
pub fn exit(status: c_int) -> ! {
    output::finish();
    exit_without_output(status)
}

/// Ends the program with a message. It allocates nothing, so a signal handler may call it.
pub fn fail(status: c_int, message: fmt::Arguments) -> ! {
    output::finish();
    report(format_args!("error: {message}\n"));
    exit_without_output(status)
}

fn exit_without_output(status: c_int) -> ! {
    statistics::report_if_wanted();
    // SAFETY: nothing is left in any buffer.
    unsafe { libc::_exit(status) }
}

/// Writes to standard error, where a failure has nowhere to be reported.
fn report(text: fmt::Arguments) {
    struct StandardError;
    impl Write for StandardError {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            write_all(libc::STDERR_FILENO, text.as_bytes()).map_err(|_| fmt::Error)
        }
    }
    let _ = StandardError.write_fmt(text);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Errno(c_int);

impl Errno {
    fn last() -> Errno {
        // SAFETY: the C library gives the address of this thread's `errno`.
        Errno(unsafe { *libc::__errno_location() })
    }

    fn restore(self) {
        // SAFETY: as in `last`.
        unsafe { *libc::__errno_location() = self.0 }
    }
}

impl fmt::Display for Errno {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // SAFETY: `strerror` gives a C string for any number, which is used at once.
        let text = unsafe { CStr::from_ptr(libc::strerror(self.0)) };
        formatter.write_str(text.to_str().unwrap_or("unknown error"))
    }
}

/// Repeats a read or a write that was interrupted, or that found a non-blocking file not ready.
fn transfer(file: c_int, events: i16, mut call: impl FnMut() -> isize) -> Result<usize, Errno> {
    loop {
        if let Ok(count) = usize::try_from(call()) {
            return Ok(count);
        }
        match Errno::last() {
            Errno(libc::EINTR) => {}
            Errno(libc::EAGAIN) => {
                // SAFETY: the array has one element, as stated.
                unsafe { libc::poll(&mut libc::pollfd { fd: file, events, revents: 0 }, 1, -1) };
            }
            error => return Err(error),
        }
    }
}

fn write_all(file: c_int, mut bytes: &[u8]) -> Result<(), Errno> {
    while !bytes.is_empty() {
        // SAFETY: the pointer and the length are those of a slice.
        let write = || unsafe { libc::write(file, bytes.as_ptr().cast(), bytes.len()) };
        bytes = &bytes[transfer(file, libc::POLLOUT, write)?..];
    }
    Ok(())
}

/// Waits for some bytes, and gives their number: 0 at the end of the file.
fn read(file: c_int, buffer: &mut [u8]) -> Result<usize, Errno> {
    // SAFETY: the pointer and the length are those of a slice.
    transfer(file, libc::POLLIN, || unsafe {
        libc::read(file, buffer.as_mut_ptr().cast(), buffer.len())
    })
}

/// Reads standard input, or ends the program.
pub fn read_input(buffer: &mut [u8]) -> usize {
    read(libc::STDIN_FILENO, buffer)
        .unwrap_or_else(|error| fail(2, format_args!("cannot read standard input: {error}")))
}

/// The whole of a file in `/proc` or `/sys`.
fn read_text(path: &str) -> Option<String> {
    Some(String::from_utf8_lossy(&files::load(path.as_bytes()).ok()?).into_owned())
}

/// Empty if it is not set.
pub fn variable(name: &CStr) -> Vec<u8> {
    // SAFETY: the name is a C string, as is a result that is not null.
    unsafe {
        let value = libc::getenv(name.as_ptr());
        if value.is_null() { Vec::new() } else { CStr::from_ptr(value).to_bytes().into() }
    }
}

type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

/// Has `handler` run on the signal stack, since the program's own may be full.
fn handle(signal: c_int, handler: Handler) {
    // SAFETY: zeros are a valid `sigaction` and signal set, and the handler has the type that
    // `SA_SIGINFO` asks for.
    unsafe {
        let mut action: libc::sigaction = core::mem::zeroed();
        action.sa_sigaction = handler as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESTART;
        libc::sigaction(signal, &action, core::ptr::null_mut());
        // The parent process may have left it blocked.
        let mut signals = core::mem::zeroed();
        libc::sigaddset(&mut signals, signal);
        libc::sigprocmask(libc::SIG_UNBLOCK, &signals, core::ptr::null_mut());
    }
}
