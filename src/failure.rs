//! Failures that have no place in the source: wrong usage, files, the linker, limits on the whole.

use std::io;

#[derive(Debug)]
pub struct Failure {
    pub message: String,
    pub notes: Vec<String>,
    pub help: Option<String>,
    pub status: u8,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Failure { message: message.into(), notes: Vec::new(), help: None, status: 2 }
    }

    /// The program is too large, so it is rejected.
    pub fn past_limit(message: impl Into<String>) -> Failure {
        Failure { status: 1, ..Failure::new(message) }
    }

    /// `attempt` says what could not be done, as in "cannot read `a.ma`".
    pub fn io(attempt: impl std::fmt::Display, error: &io::Error) -> Failure {
        let cause = error.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Failure::new(format!("{attempt}: {}", cause.to_lowercase()))
    }

    pub fn note(mut self, note: impl Into<String>) -> Failure {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Failure {
        self.help = Some(help.into());
        self
    }
}
