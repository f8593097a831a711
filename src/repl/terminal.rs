//! The line editor, with its history and completion.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::rc::Rc;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config, Context, Editor};

use super::COMMANDS;
use super::session::Session;
use crate::failure::Failure;
use crate::stdio;

const HISTORY_LENGTH: usize = 1000;

pub enum Typed {
    /// If it was pasted or recalled, it may be several.
    Line(String),
    /// Ctrl-C
    Abandoned,
    End,
}

pub struct Terminal {
    editor: Editor<Completion, FileHistory>,
    history: Option<PathBuf>,
}

impl Terminal {
    pub fn new(session: Rc<RefCell<Session>>) -> Result<Terminal, Failure> {
        let editor = Config::builder().max_history_size(HISTORY_LENGTH).and_then(|config| {
            let config =
                config.completion_type(CompletionType::List).behavior(Behavior::PreferTerm);
            Editor::with_config(config.completion_show_all_if_ambiguous(true).build())
        });
        let mut editor =
            editor.map_err(|it| Failure::new(format!("cannot use the terminal: {it}")))?;
        editor.set_helper(Some(Completion { session }));
        let history = history_path();
        // A session is of use without a history, so no failure to read or write one is reported.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Terminal { editor, history })
    }

    pub fn read(&mut self, prompt: &str) -> io::Result<Typed> {
        match self.editor.readline(prompt) {
            Ok(line) => Ok(Typed::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Typed::Abandoned),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                stdio::write_error("error: the terminal sent what is not UTF-8\n");
                Ok(Typed::Abandoned)
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    /// The next prompt would erase a line that a program has left unfinished. A screenful of spaces
    /// goes on to a new line only if the cursor is not at the start of one.
    pub fn finish_line(&mut self) {
        if let Some((columns, _)) = self.editor.dimensions().filter(|_| io::stdout().is_terminal())
        {
            let _ = write!(stdio::output(), "{}\r", " ".repeat(columns.into()));
        }
    }

    pub fn remember(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry);
        if let Some(path) = &self.history {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(path);
        }
    }
}

fn history_path() -> Option<PathBuf> {
    let chosen =
        std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    let folder = chosen.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(folder.join("miniagdac/history"))
}

struct Completion {
    session: Rc<RefCell<Session>>,
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |text: &str| Pair { display: text.to_owned(), replacement: text.to_owned() };
        let before = &line[..cursor];
        let start = match before.split_once(' ') {
            _ if before.trim().is_empty() => return Ok((cursor, vec![pair("  ")])),
            _ if !before.starts_with(':') => 0,
            None => {
                let fitting = COMMANDS.iter().filter(|it| it.starts_with(before));
                return Ok((0, fitting.map(|it| pair(&format!("{it} "))).collect()));
            }
            Some((command, _)) if ":load".starts_with(command) => {
                return FilenameCompleter::new().complete_path(line, cursor);
            }
            Some((command, _)) => command.len(),
        };
        let (length, names) = self.session.borrow_mut().completions(&before[start..]);
        Ok((cursor - length, names.iter().map(|name| pair(name)).collect()))
    }
}

impl rustyline::Helper for Completion {}

impl rustyline::highlight::Highlighter for Completion {}

impl rustyline::validate::Validator for Completion {}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}
