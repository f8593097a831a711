//! `--repl`: reads an entry, does what it asks, and goes on whatever came of it.

mod assembly;
mod execute;
mod guess;
mod input;
mod questions;
mod session;
mod terminal;

use std::cell::RefCell;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use miniagdac_frontend::Entry;
use miniagdac_frontend::source::Sources;

use crate::cli::Arguments;
use crate::failure::Failure;
use crate::report::Reporter;
use crate::{scratch, stdio};
use assembly::{Messages, Text};
use input::Input;
use questions::Expression;
use session::{Refusal, Session, Unit};

const HELP: &str = "\
import Std            Bring a module's names into scope
let x = 6 * 7         Declare, as in a file; a name may be declared again
x + 1, [] : List Nat  Run an expression, with its type if that is needed
:type EXPRESSION      Show its type
:load FILE...         Load a module, or classic files
:reload               Load them again
:help                 Show this
:quit                 Leave, as does Ctrl-D

An entry that is not finished goes on in the next line; an empty line ends it.
Tab completes, Ctrl-C stops what is running, and a command may be shortened, as in :t.
";

const COMMANDS: [&str; 5] = [":help", ":load", ":quit", ":reload", ":type"];

struct Repl<'a> {
    arguments: &'a Arguments,
    reporter: Reporter,
    interrupt: Arc<AtomicBool>,
    /// The line editor shares it, to complete names.
    session: Rc<RefCell<Session>>,
    input: Input,
    /// What `:reload` loads.
    paths: Vec<PathBuf>,
    has_ended: bool,
}

pub fn run(arguments: &Arguments, reporter: Reporter) -> Result<ExitCode, Failure> {
    let interrupt = scratch::catch_interrupts();
    let Ok((empty, _)) = Session::load(&[], arguments, &interrupt) else {
        return Err(Failure::new("the prelude cannot be checked within this budget"));
    };
    let session = Rc::new(RefCell::new(empty));
    let (input, paths) = (Input::new(session.clone())?, arguments.files.clone());
    let mut repl = Repl { arguments, reporter, interrupt, session, input, paths, has_ended: false };
    match repl.greet().and_then(|()| repl.reload()) {
        Err(Refusal::Failure(failure)) => return Err(failure),
        other => repl.report(other)?,
    }
    while !repl.has_ended {
        let is_module = repl.session.borrow().is_module;
        let Some(text) = repl.input.entry(is_module)? else { break };
        repl.interrupt.store(false, Ordering::Relaxed);
        // The hook has reported the bug, and the definitions are only text.
        match catch_unwind(AssertUnwindSafe(|| repl.answer(&text))) {
            Ok(outcome) => repl.report(outcome)?,
            Err(_) => repl.session.borrow_mut().restart_checkers(),
        }
        repl.interrupt.store(false, Ordering::Relaxed);
    }
    Ok(ExitCode::SUCCESS)
}

impl Repl<'_> {
    fn answer(&mut self, entry: &str) -> Result<(), Refusal> {
        let text = Text::typed(entry);
        let command = entry.trim_start();
        if !command.starts_with(':') {
            return self.statement(text);
        }
        let (word, rest) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        let word = if word == ":?" { ":help" } else { word };
        match (COMMANDS.into_iter().find(|it| it.starts_with(word)), rest.trim()) {
            (Some(":help"), _) => self.print(HELP),
            (Some(":quit"), _) => {
                self.has_ended = true;
                Ok(())
            }
            (Some(":type"), _) => self.type_command(text, entry.len() - rest.len()),
            (Some(":load"), "") => Err(Failure::new("`:load` needs a file").into()),
            (Some(":load"), names) => {
                let before = std::mem::replace(&mut self.paths, paths_in(names));
                let outcome = self.reload();
                // A file with errors will be mended and reloaded, but one that cannot be read is a slip.
                if let Err(Refusal::Failure(_)) = outcome {
                    self.paths = before;
                }
                outcome
            }
            (Some(_), "") => self.reload(),
            (Some(_), _) => Err(Failure::new("`:reload` takes no file").help("use `:load`").into()),
            (None, _) => {
                let help = format!("the commands are {}", COMMANDS.join(", "));
                Err(Failure::new(format!("unknown command `{word}`")).help(help).into())
            }
        }
    }

    /// A bare session imports `Std` as soon as that helps, so that `1 + 1` has an answer.
    fn with_library(
        &mut self,
        attempt: impl Fn(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let errors = match attempt(self) {
            Err(Refusal::Errors(errors)) if self.session.borrow().is_bare() => errors,
            other => return other,
        };
        let count = self.session.borrow().entries.len();
        let import = Text::typed("import Std");
        let import = Unit::new(&import, &self.parse(&import, 0)?);
        if import.is_none_or(|import| self.session.borrow_mut().declare(import).is_err()) {
            return Err(Refusal::Errors(errors));
        }
        let outcome = attempt(self);
        if outcome.is_ok() {
            return Ok(());
        }
        self.session.borrow_mut().entries.truncate(count);
        let lacks_names =
            count == 0 || errors.diagnostics.iter().any(|it| it.code.starts_with("unknown-"));
        if lacks_names { outcome } else { Err(Refusal::Errors(errors)) }
    }

    /// Parses `text` from `start` on.
    fn parse(&self, text: &Rc<Text>, start: usize) -> Result<Entry, Refusal> {
        let blanked = " ".repeat(start) + &text.content[start..];
        Entry::parse(&blanked, self.session.borrow().is_module).map_err(|fault| {
            let mut sources = Sources::default();
            sources.add(&text.name, text.content.clone());
            Refusal::Errors(Messages { diagnostics: fault.errors, sources })
        })
    }

    fn statement(&mut self, text: Rc<Text>) -> Result<(), Refusal> {
        if !self.session.borrow().is_module && Entry::starts_module(&text.content) {
            let failure = Failure::new("a session of classic files has no modules");
            return Err(failure
                .help("`:load` a module, or start with no file and no `--prelude`")
                .into());
        }
        match self.parse(&text, 0)? {
            Entry::Expression { value, ty, is_name } => {
                let expression = Expression { text, value, ty, is_name };
                self.with_library(|repl| repl.evaluate(&expression))
            }
            entry => Unit::new(&text, &entry)
                .map_or(Ok(()), |unit| self.with_library(|repl| repl.declare(&unit))),
        }
    }

    fn declare(&mut self, unit: &Unit) -> Result<(), Refusal> {
        let (warnings, start) = self.session.borrow_mut().declare(unit.clone())?;
        self.show(&warnings);
        let evals = self.session.borrow_mut().evals_from(start)?;
        if let Some(evals) = evals {
            self.execute(&evals)?;
        }
        Ok(())
    }

    fn evaluate(&mut self, expression: &Expression) -> Result<(), Refusal> {
        let checked = self.session.borrow_mut().program_for(expression);
        match checked {
            Ok((runnable, warnings)) => {
                self.show(&warnings);
                let status = self.execute(&runnable)?;
                if runnable.program.has_effects() {
                    self.explain_ending(expression, status);
                }
                Ok(())
            }
            // Alone, a name with hidden arguments has no value, but its type is worth seeing.
            Err(Refusal::Errors(_)) if expression.is_name => self.show_type(expression),
            Err(refusal) => Err(refusal),
        }
    }

    /// A program with effects shows neither its status nor its result.
    fn explain_ending(&mut self, expression: &Expression, status: Option<i32>) {
        match status {
            None => {}
            Some(0) => {
                let types = self.session.borrow_mut().types_of(expression).unwrap_or_default();
                if let [ty] = &types[..]
                    && !ty.ends_with(" Unit")
                {
                    let note = format!(
                        "The result of this `{ty}` is not shown: bind it in a `do`, and print it."
                    );
                    self.reporter.explanation(&note);
                }
            }
            Some(status) => self.reporter.explanation(&format!("Ended with status {status}.")),
        }
    }

    /// The expression starts at `start`.
    fn type_command(&mut self, text: Rc<Text>, start: usize) -> Result<(), Refusal> {
        let Entry::Expression { value, ty, is_name } = self.parse(&text, start)? else {
            return Err(Failure::new("`:type` needs an expression").into());
        };
        let expression = Expression { text, value, ty, is_name };
        self.with_library(|repl| repl.show_type(&expression))
    }

    fn show_type(&mut self, expression: &Expression) -> Result<(), Refusal> {
        let types = self.session.borrow_mut().types_of(expression)?;
        let written = &expression.text.content[expression.value.clone()];
        types.iter().try_for_each(|ty| self.print(&format!("{written} : {ty}\n")))
    }

    fn greet(&mut self) -> Result<(), Refusal> {
        let greeting = concat!("miniagdac ", env!("CARGO_PKG_VERSION"), ". Type :help for help.\n");
        if self.input.is_terminal() { self.print(greeting) } else { Ok(()) }
    }

    /// The old session stays unless the new one is whole.
    fn reload(&mut self) -> Result<(), Refusal> {
        if self.paths.iter().any(|path| crate::input::is_stdin(path)) {
            return Err(
                Failure::new("standard input holds the entries, so it cannot be loaded").into()
            );
        }
        let (mut session, warnings) = Session::load(&self.paths, self.arguments, &self.interrupt)?;
        let dropped = session.inherit(&self.session.borrow().entries);
        if self.is_interrupted() {
            return Ok(());
        }
        self.session.replace(session);
        self.show(&warnings);
        dropped.iter().for_each(|line| self.reporter.explanation(line));
        if self.input.is_terminal() && !self.paths.is_empty() {
            let names: Vec<_> = self.paths.iter().map(|path| path.to_string_lossy()).collect();
            self.print(&format!("Loaded {}.\n", names.join(", ")))?;
        }
        Ok(())
    }

    fn show(&self, messages: &Messages) {
        self.reporter.diagnostics(&messages.diagnostics, &messages.sources);
    }

    fn report(&mut self, outcome: Result<(), Refusal>) -> Result<(), Failure> {
        match outcome {
            Err(Refusal::Fatal(failure)) => return Err(failure),
            _ if self.is_interrupted() => {
                self.input.finish_line();
                self.reporter.explanation("Interrupted.");
            }
            Err(Refusal::Errors(errors)) => self.show(&errors),
            Err(Refusal::Failure(failure)) => self.reporter.failure(&failure),
            Ok(()) => {}
        }
        Ok(())
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    fn print(&mut self, text: &str) -> Result<(), Refusal> {
        match stdio::output().write_all(text.as_bytes()) {
            Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => self.has_ended = true,
            Err(error) => {
                return Err(Refusal::Fatal(Failure::io("cannot write to standard output", &error)));
            }
            Ok(()) => {}
        }
        Ok(())
    }
}

/// One path, which may hold spaces, or else several as a shell would split them. Each may start
/// with `~/`, and leave out `.ma`.
fn paths_in(names: &str) -> Vec<PathBuf> {
    let resolve = |name: &str| {
        let in_home = name.strip_prefix("~/").zip(std::env::home_dir());
        let path = in_home.map_or_else(|| name.into(), |(rest, home)| home.join(rest));
        let with_ending = Path::with_added_extension(&path, "ma");
        if !path.is_file() && with_ending.is_file() { with_ending } else { path }
    };
    match shlex::split(names).filter(|words| !words.is_empty() && !resolve(names).is_file()) {
        Some(words) => words.iter().map(|word| resolve(word)).collect(),
        None => vec![resolve(names)],
    }
}
