//! What the requests of `Std.IO` mean, in terms of bytes. Compiled programs, `--eval` and `--verify`
//! all perform them here, each on a [`System`] of its own.

#![deny(unsafe_code)]

mod input;
pub mod utf8;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub use crate::system::files::{load, store};
use input::Input;

/// The constructors of `Request`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Write,
    WriteLine,
    WriteError,
    NextLine,
    NextChunk,
    RestOfInput,
    Load,
    Store,
    CommandLine,
}

/// Each with its constructor, and the command that makes it.
const REQUESTS: [(Request, &str, &str); 9] = [
    (Request::Write, "write", "print"),
    (Request::WriteLine, "writeLine", "printLine"),
    (Request::WriteError, "writeError", "printError"),
    (Request::NextLine, "nextLine", "readLine"),
    (Request::NextChunk, "nextChunk", "readChunk"),
    (Request::RestOfInput, "restOfInput", "readAll"),
    (Request::Load, "load", "readFile"),
    (Request::Store, "store", "writeFile"),
    (Request::CommandLine, "commandLine", "arguments"),
];

impl Request {
    pub fn named(constructor: &str) -> Option<Request> {
        REQUESTS.iter().find(|it| it.1 == constructor).map(|it| it.0)
    }
}

/// The constructors of `Answer`.
#[derive(Debug, PartialEq, Eq)]
pub enum Answer<'a> {
    NoText,
    OneText(&'a [u8]),
    SomeTexts(&'a [Vec<u8>]),
    Failure(&'a [u8]),
}

impl<'a> Answer<'a> {
    pub const CONSTRUCTORS: [&'static str; 4] = ["noText", "oneText", "someTexts", "failure"];

    /// Its constructor's place in [`Answer::CONSTRUCTORS`].
    pub fn number(&self) -> usize {
        match self {
            Answer::NoText => 0,
            Answer::OneText(_) => 1,
            Answer::SomeTexts(_) => 2,
            Answer::Failure(_) => 3,
        }
    }

    pub fn texts(&self) -> Vec<&'a [u8]> {
        match *self {
            Answer::NoText => Vec::new(),
            Answer::OneText(text) | Answer::Failure(text) => [text].into(),
            Answer::SomeTexts(texts) => texts.iter().map(Vec::as_slice).collect(),
        }
    }
}

/// The standard streams. Where one fails, the system ends the program.
pub trait System {
    fn write(&mut self, bytes: &[u8]);
    fn write_error(&mut self, bytes: &[u8]);
    fn flush(&mut self);
    /// Waits for some bytes, and gives their number: 0 at the end.
    fn read(&mut self, buffer: &mut [u8]) -> usize;
}

pub struct World<S> {
    pub system: S,
    arguments: Vec<Vec<u8>>,
    input: Input,
    /// The text of the last answer about a file.
    text: Vec<u8>,
    /// How many more commands a rehearsal lists.
    rehearsal: Option<u64>,
}

impl<S: System> World<S> {
    /// A rehearsal lists so many commands on standard output, and touches no file: it reads one from
    /// standard input, and fails to write every other.
    pub fn new(system: S, arguments: Vec<Vec<u8>>, rehearsal: Option<u64>) -> World<S> {
        World { system, arguments, input: Input::default(), text: Vec::new(), rehearsal }
    }

    /// `texts` are the fields of the request. Nothing is answered once a rehearsal is over.
    pub fn perform(&mut self, request: Request, texts: &[Vec<u8>]) -> Option<Answer<'_>> {
        self.text = Vec::new();
        if let Some(left) = &mut self.rehearsal {
            *left = left.checked_sub(1)?;
            let is_failing = *left % 2 == 0;
            return Some(self.rehearse(request, texts, is_failing));
        }
        match request {
            Request::Write => self.system.write(&texts[0]),
            Request::WriteLine => {
                [&texts[0][..], b"\n"].iter().for_each(|it| self.system.write(it))
            }
            Request::WriteError => {
                self.system.flush();
                self.system.write_error(&[&texts[0][..], b"\n"].concat());
            }
            Request::Load | Request::Store => return Some(self.use_file(texts)),
            _ => return Some(self.ask(request)),
        }
        Some(Answer::NoText)
    }

    /// Gives the status with which the process is to end.
    pub fn finish(&mut self, status: u8) -> u8 {
        if self.rehearsal.is_none() {
            return status;
        }
        self.system.write(format!("exit {status}\n").as_bytes());
        0
    }

    fn ask(&mut self, request: Request) -> Answer<'_> {
        let text = match request {
            Request::NextLine => self.input.line(&mut self.system),
            Request::NextChunk => self.input.chunk(&mut self.system),
            Request::RestOfInput => Some(self.input.rest(&mut self.system)),
            Request::CommandLine => return Answer::SomeTexts(&self.arguments),
            _ => None,
        };
        text.map_or(Answer::NoText, Answer::OneText)
    }

    fn use_file(&mut self, texts: &[Vec<u8>]) -> Answer<'_> {
        // The file may be a pipe whose other end waits for the output, or that output itself.
        self.system.flush();
        let outcome = match texts {
            [path, text] => store(path, text).map(|()| Vec::new()),
            _ => load(&texts[0]),
        };
        let is_done = outcome.is_ok();
        self.text = outcome.unwrap_or_else(String::into_bytes);
        if is_done { Answer::OneText(&self.text) } else { Answer::Failure(&self.text) }
    }

    fn rehearse(&mut self, request: Request, texts: &[Vec<u8>], is_failing: bool) -> Answer<'_> {
        const FAILURE: Answer = Answer::Failure(b"made-up failure");
        let mut line = String::from(REQUESTS[request as usize].2);
        texts.iter().for_each(|text| line += &format!(" \"{}\"", text.escape_ascii()));
        self.system.write((line + "\n").as_bytes());
        match request {
            Request::Load => self.input.chunk(&mut self.system).map_or(FAILURE, Answer::OneText),
            Request::Store if is_failing => FAILURE,
            _ => self.ask(request),
        }
    }
}
