//! Splits input into lines as it arrives, in the encodings and line endings that editors save.

use alloc::string::String;
use alloc::vec::Vec;

use super::encoding::Encoding;
use super::tokens::is_blank;

#[derive(Default)]
pub struct Lines {
    encoding: Option<Encoding>,
    bytes: Vec<u8>,
    /// Where the next line starts, and how far it has been searched for its end.
    start: usize,
    searched: usize,
    follows_return: bool,
    has_ended: bool,
    /// The number of the last line given out.
    pub number: u64,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Next {
    Line(String),
    NeedsInput,
    End,
}

impl Lines {
    /// No bytes mean the end of the input.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.bytes.drain(..self.start);
        self.searched -= core::mem::take(&mut self.start);
        self.bytes.extend_from_slice(bytes);
        self.has_ended = bytes.is_empty();
    }

    /// Passes over blank lines.
    pub fn next_line(&mut self) -> Next {
        loop {
            match self.next_even_if_blank() {
                Next::Line(line) if line.chars().all(is_blank) => {}
                next => return next,
            }
        }
    }

    fn next_even_if_blank(&mut self) -> Next {
        if self.encoding.is_none() && (Encoding::is_settled(&self.bytes) || self.has_ended) {
            self.encoding = Some(Encoding::detect(&self.bytes));
        }
        let Some(encoding) = self.encoding else { return Next::NeedsInput };
        while let Some(bytes) = self.bytes.get(self.searched..self.searched + encoding.width) {
            let (unit, end) = (encoding.unit(bytes), self.searched);
            self.searched += encoding.width;
            let follows_return = core::mem::replace(&mut self.follows_return, unit == 0x0d);
            match unit {
                0x0a if follows_return => self.start = self.searched,
                0x0a | 0x0d => return self.take_line(encoding, end),
                _ => {}
            }
        }
        if !self.has_ended {
            return Next::NeedsInput;
        }
        self.searched = self.bytes.len();
        if self.start == self.searched {
            Next::End
        } else {
            self.take_line(encoding, self.searched)
        }
    }

    fn take_line(&mut self, encoding: Encoding, end: usize) -> Next {
        let line = encoding.decode(&self.bytes[self.start..end]);
        self.start = self.searched;
        self.number += 1;
        Next::Line(line)
    }
}
