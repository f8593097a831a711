//! The input and output of an evaluated program.
//!
//! The next line may take for ever to compute, so the evaluator cannot be the one that decides to
//! flush. A thread does, a moment after the first byte enters an empty buffer.

use std::fmt;
use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::Duration;

use miniagdac_frontend::reference::{Console, Stop};
use miniagdac_runtime::effects::System;
use miniagdac_runtime::lines::{Lines, Next};

use crate::failure::Failure;
use crate::report::Reporter;
use crate::stdio;

const CAPACITY: usize = 64 << 10;
const DELAY: Duration = Duration::from_millis(10);

pub struct Terminal {
    lines: Lines,
    chunk: Vec<u8>,
    read_error: Option<io::Error>,
    pending: Arc<Mutex<Vec<u8>>>,
    /// Absent if the system grants no thread. Then nothing is buffered.
    flusher: Option<Thread>,
    is_within_line: bool,
    write_error: Option<io::Error>,
    reporter: Reporter,
}

impl Terminal {
    pub fn new(reporter: Reporter) -> Terminal {
        let pending = Arc::default();
        let shared = Arc::clone(&pending);
        let flusher = thread::Builder::new().spawn(move || keep_flushing(&shared, reporter));
        Terminal {
            lines: Lines::default(),
            chunk: vec![0; CAPACITY],
            read_error: None,
            pending,
            flusher: flusher.ok().map(|handle| handle.thread().clone()),
            is_within_line: false,
            write_error: None,
            reporter,
        }
    }

    /// Ends a line that was cut short, and flushes.
    pub fn finish(mut self) -> Result<(), Failure> {
        if self.is_within_line {
            let _ = fmt::Write::write_str(&mut self, "\n");
        }
        self.flush();
        self.write_error.as_ref().and_then(failure_to_write).map_or(Ok(()), Err)
    }

    fn append(&mut self, bytes: &[u8]) {
        let mut pending = lock(&self.pending);
        pending.extend_from_slice(bytes);
        let length = pending.len();
        drop(pending);
        match &self.flusher {
            Some(_) if bytes.len() < length && length < CAPACITY => {}
            Some(flusher) if length < CAPACITY => flusher.unpark(),
            _ => self.flush(),
        }
    }

    fn exit_if_unwritten(&self) {
        if let Some(error) = &self.write_error {
            exit(failure_to_write(error), self.reporter)
        }
    }

    fn flush(&mut self) {
        if let Err(error) = flush(&mut lock(&self.pending)) {
            self.write_error = Some(error);
        }
    }
}

fn lock(pending: &Mutex<Vec<u8>>) -> MutexGuard<'_, Vec<u8>> {
    pending.lock().unwrap_or_else(PoisonError::into_inner)
}

fn flush(pending: &mut Vec<u8>) -> io::Result<()> {
    stdio::output().write_all(pending.drain(..).as_slice())
}

fn keep_flushing(pending: &Mutex<Vec<u8>>, reporter: Reporter) -> ! {
    loop {
        thread::park();
        thread::sleep(DELAY);
        let mut pending = lock(pending);
        // The evaluator may never write again, so it cannot be left to notice.
        if let Err(error) = flush(&mut pending) {
            exit(failure_to_write(&error), reporter);
        }
    }
}

fn exit(failure: Option<Failure>, reporter: Reporter) -> ! {
    let failure = failure.inspect(|failure| reporter.failure(failure));
    std::process::exit(failure.map_or(0, |failure| failure.status.into()))
}

/// A reader that has seen enough is no failure. Any other is the program's, so the status is 1.
fn failure_to_write(error: &io::Error) -> Option<Failure> {
    let failure = Failure { status: 1, ..Failure::io("cannot write the output", error) };
    (error.kind() != io::ErrorKind::BrokenPipe).then_some(failure)
}

impl fmt::Write for Terminal {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.write_error.is_none() && !text.is_empty() {
            self.is_within_line = !text.ends_with('\n');
            self.append(text.as_bytes());
        }
        if self.write_error.is_none() { Ok(()) } else { Err(fmt::Error) }
    }
}

impl System for Terminal {
    fn write(&mut self, bytes: &[u8]) {
        self.append(bytes);
        self.exit_if_unwritten();
    }

    fn write_error(&mut self, bytes: &[u8]) {
        if let Err(error) = stdio::Blocking(io::stderr()).write_all(bytes) {
            exit(failure_to_write(&error), self.reporter);
        }
    }

    fn flush(&mut self) {
        Terminal::flush(self);
        self.exit_if_unwritten();
    }

    fn read(&mut self, buffer: &mut [u8]) -> usize {
        let failure = |error| Some(Failure::io("cannot read standard input", &error));
        stdio::input().read(buffer).unwrap_or_else(|error| exit(failure(error), self.reporter))
    }
}

impl Console for Terminal {
    fn read_line(&mut self) -> Option<(u64, String)> {
        loop {
            match self.lines.next_line() {
                Next::Line(line) => return Some((self.lines.number, line)),
                Next::End => return None,
                // Whoever writes the input may be waiting for the output.
                Next::NeedsInput => self.flush(),
            }
            if self.write_error.is_some() {
                return None;
            }
            match stdio::input().read(&mut self.chunk) {
                Ok(count) => self.lines.feed(&self.chunk[..count]),
                Err(error) => {
                    self.read_error = Some(error);
                    return None;
                }
            }
        }
    }

    fn interruption(&self) -> Option<Stop> {
        let unreadable = |error| Failure::io("cannot read standard input", error).message;
        let closed = self.write_error.is_some().then_some(Stop::Closed);
        closed.or_else(|| self.read_error.as_ref().map(unreadable).map(Stop::BadInput))
    }
}
