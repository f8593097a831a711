//! Cutting the input into entries.
//!
//! At a terminal, an entry goes on for as long as it is unfinished. Lines from a pipe or a paste were
//! written with no prompt to see, so their layout decides, and a mistake swallows no later entry.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, IsTerminal, Read};
use std::rc::Rc;
use std::time::Duration;

use miniagdac_frontend::Entry;
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::session::Session;
use super::terminal::{Terminal, Typed};
use crate::decode::decode;
use crate::failure::Failure;
use crate::stdio;

/// How long a pipe is given to show that an entry which looks finished goes on.
const GRACE: Duration = Duration::from_millis(20);

const LONGEST_LINE: usize = 64 << 20;

pub struct Input {
    terminal: Option<Terminal>,
    /// What has been read and not yet used.
    waiting: VecDeque<u8>,
    has_ended: bool,
}

impl Input {
    pub fn new(session: Rc<RefCell<Session>>) -> Result<Input, Failure> {
        let terminal = io::stdin().is_terminal().then(|| Terminal::new(session)).transpose()?;
        Ok(Input { terminal, waiting: VecDeque::new(), has_ended: false })
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal.is_some()
    }

    pub fn finish_line(&mut self) {
        self.terminal.iter_mut().for_each(Terminal::finish_line);
    }

    /// There is none at the end of the input.
    pub fn entry(&mut self, is_module: bool) -> Result<Option<String>, Failure> {
        loop {
            let lines = self.lines(is_module);
            match lines.map_err(|error| Failure::io("cannot read standard input", &error))? {
                None => {}
                Some(lines) if lines.is_empty() => return Ok(None),
                Some(lines) => {
                    if let Some(terminal) = &mut self.terminal {
                        terminal.remember(&as_laid_out(&lines, is_module));
                    }
                    return Ok(Some(lines.join("\n").trim_end().to_owned()));
                }
            }
        }
    }

    /// The lines of one entry, unless it is abandoned or blank.
    fn lines(&mut self, is_module: bool) -> io::Result<Option<Vec<String>>> {
        let mut lines = match self.next_line("> ")? {
            Typed::Line(line) if !line.trim().is_empty() => vec![line],
            Typed::Line(_) | Typed::Abandoned => return Ok(None),
            Typed::End => return Ok(Some(Vec::new())),
        };
        if is_command(&lines[0]) {
            return Ok(Some(lines));
        }
        let parse = |lines: &[String]| Entry::parse(&lines.join("\n"), is_module).err();
        let margin = indentation(&lines[0]);
        // The first line that was taken only because something was left open.
        let mut doubtful = None;
        loop {
            let next = self.waiting_line(Some(GRACE))?;
            let first_word = next.as_ref().and_then(|line| line.split_whitespace().next());
            if let Some(word) = first_word
                && let Some(line) = next.as_ref().filter(|line| !is_command(line))
                && (indentation(line) > margin
                    || matches!(word, "fields" | "in")
                    || word == ";" && lines.len() > 1)
            {
                lines.extend(next);
                continue;
            }
            let Some(fault) = parse(&lines) else {
                self.put_back_lines(next.as_slice());
                return Ok(Some(lines));
            };
            let line = match next {
                Some(line) => line,
                None if !fault.is_unfinished => break,
                None => match self.next_line("| ")? {
                    Typed::Abandoned => return Ok(None),
                    Typed::End => break,
                    Typed::Line(line) if !self.is_terminal() => {
                        self.put_back_lines(&[line]);
                        continue;
                    }
                    Typed::Line(line) if line.trim().is_empty() => break,
                    Typed::Line(line) if is_command(&line) => line,
                    Typed::Line(line) => {
                        lines.push(line);
                        continue;
                    }
                },
            };
            let may_start = line.trim().is_empty() || Entry::may_start_with(&line, is_module);
            if is_command(&line) || may_start && !(fault.is_unfinished && fault.is_open) {
                self.put_back_lines(&[line]);
                break;
            }
            doubtful =
                doubtful.or(Some(lines.len()).filter(|_| may_start && !line.trim().is_empty()));
            lines.push(line);
        }
        let taken_by_mistake = lines.split_off(doubtful.unwrap_or(lines.len()));
        self.put_back_lines(&taken_by_mistake);
        Ok(Some(lines))
    }

    fn next_line(&mut self, prompt: &str) -> io::Result<Typed> {
        loop {
            if let Some(line) = self.waiting_line(None)? {
                return Ok(Typed::Line(line));
            }
            let Some(terminal) = &mut self.terminal else { return Ok(Typed::End) };
            match terminal.read(prompt)? {
                Typed::Line(text) => self.put_back_lines(&[text]),
                other => return Ok(other),
            }
        }
    }

    /// A line that needs no prompt, if it comes within `patience`.
    fn waiting_line(&mut self, patience: Option<Duration>) -> io::Result<Option<String>> {
        let mut searched = 0;
        let length = loop {
            match self.waiting.range(searched..).position(|&byte| byte == b'\n') {
                Some(position) => break searched + position + 1,
                None => searched = self.waiting.len(),
            }
            if searched > LONGEST_LINE {
                return Err(io::Error::other("a line is longer than the limit of 64 MiB"));
            }
            if !self.read_more(patience)? {
                break if self.has_ended { searched } else { 0 };
            }
        };
        let line = decode(self.waiting.drain(..length).collect());
        Ok((length > 0).then(|| line.trim_end_matches('\n').to_owned()))
    }

    /// Up to `most` bytes of the next line, or fewer if they do not come within `patience`. There
    /// are none at the end of the input.
    pub fn part_of_line(&mut self, most: usize, patience: Duration) -> io::Result<Option<Vec<u8>>> {
        if self.waiting.is_empty() && !self.read_more(Some(patience))? && self.has_ended {
            return Ok(None);
        }
        let line_end = self.waiting.iter().take(most).position(|&byte| byte == b'\n');
        let length = line_end.map_or(self.waiting.len().min(most), |position| position + 1);
        Ok(Some(self.waiting.drain(..length).collect()))
    }

    fn read_more(&mut self, patience: Option<Duration>) -> io::Result<bool> {
        if self.has_ended || self.is_terminal() {
            return Ok(false);
        }
        if let Some(limit) = patience.and_then(|it| Timespec::try_from(it).ok())
            && poll(&mut [PollFd::new(&io::stdin(), PollFlags::IN)], Some(&limit)) != Ok(1)
        {
            return Ok(false);
        }
        let mut chunk = vec![0; 64 << 10];
        let count = stdio::input().read(&mut chunk)?;
        self.waiting.extend(&chunk[..count]);
        self.has_ended = count == 0;
        Ok(count > 0)
    }

    pub fn put_back(&mut self, bytes: &[u8]) {
        bytes.iter().rev().for_each(|&byte| self.waiting.push_front(byte));
    }

    fn put_back_lines(&mut self, lines: &[String]) {
        lines.iter().rev().for_each(|line| self.put_back(format!("{line}\n").as_bytes()));
    }
}

/// A type after `:` has a space before it.
fn is_command(line: &str) -> bool {
    line.trim_start().strip_prefix(':').is_some_and(|rest| !rest.starts_with([' ', ':']))
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Indents the lines that would start entries of their own when they come back from the history.
fn as_laid_out(lines: &[String], is_module: bool) -> String {
    let margin = &lines[0][..indentation(&lines[0])];
    lines[1..].iter().fold(lines[0].clone(), |text, line| {
        if indentation(line) <= margin.len() && Entry::may_start_with(line, is_module) {
            return format!("{text}\n{margin}  {line}");
        }
        text + "\n" + line
    })
}
