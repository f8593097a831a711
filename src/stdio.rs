//! Standard input, output and error, which behave as those of a compiled program do.
//!
//! Rust's own handles take a closed descriptor for an empty file, and fail on a non-blocking one
//! that is not ready. These report the first, and wait for the second.

use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd};

use miniagdac_runtime::was_closed_at_start;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::{Errno, FdFlags, fcntl_setfd};

/// Unbuffered.
pub struct Blocking<F>(pub F);

pub fn input() -> Blocking<io::Stdin> {
    Blocking(io::stdin())
}

pub fn output() -> Blocking<io::Stdout> {
    Blocking(io::stdout())
}

/// If standard error fails there is nobody left to tell, and the exit status still speaks.
pub fn write_error(text: &str) {
    let _ = Blocking(io::stderr()).write_all(text.as_bytes());
}

/// Has the program that replaces this process find closed what we found closed.
pub fn pass_on_as_found() {
    for file in [io::stdin().as_fd(), io::stdout().as_fd(), io::stderr().as_fd()] {
        if was_closed_at_start(file.as_raw_fd()) {
            let _ = fcntl_setfd(file, FdFlags::CLOEXEC);
        }
    }
}

impl<F: AsFd> Blocking<F> {
    fn transfer(
        &self,
        readiness: PollFlags,
        mut call: impl FnMut(&F) -> Result<usize, Errno>,
    ) -> io::Result<usize> {
        if was_closed_at_start(self.0.as_fd().as_raw_fd()) {
            return Err(Errno::BADF.into());
        }
        loop {
            match call(&self.0) {
                Err(Errno::INTR) => {}
                Err(Errno::AGAIN) => _ = poll(&mut [PollFd::new(&self.0, readiness)], None),
                result => return Ok(result?),
            }
        }
    }
}

impl<F: AsFd> Read for Blocking<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.transfer(PollFlags::IN, |file| rustix::io::read(file, &mut *buffer))
    }
}

impl<F: AsFd> Write for Blocking<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.transfer(PollFlags::OUT, |file| rustix::io::write(file, bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
