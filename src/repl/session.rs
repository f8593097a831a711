//! What has been loaded and declared. It is kept as text, and grows only by what has been checked,
//! so neither an error nor an interrupt can spoil it.
//!
//! A module's session is one module, with the imports moved to its top. In a classic session each
//! entry is a file. Either way a later declaration hides an earlier one of its name.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use miniagdac_frontend::editor::{Checker, Document};
use miniagdac_frontend::source::{Sources, Span};
use miniagdac_frontend::{Entry, Imports, ReadFile, Request};

use super::assembly::{Assembly, Messages, Text};
use crate::cli::Arguments;
use crate::failure::Failure;
use crate::input;

pub enum Refusal {
    Errors(Messages),
    Failure(Failure),
    /// The session cannot go on.
    Fatal(Failure),
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Refusal {
        Refusal::Failure(failure)
    }
}

/// A file, or an entry of imports and declarations.
#[derive(Clone)]
pub struct Unit {
    pub text: Rc<Text>,
    imports: Range<usize>,
    names: Vec<String>,
    /// It does not check with the files as they are now, but a later load may bring it back.
    is_set_aside: bool,
}

impl Unit {
    pub fn new(text: &Rc<Text>, entry: &Entry) -> Option<Unit> {
        let Entry::Declarations { imports, names } = entry else { return None };
        Some(Unit {
            text: text.clone(),
            imports: imports.clone(),
            names: names.clone(),
            is_set_aside: false,
        })
    }
}

pub struct Session {
    pub is_module: bool,
    pub files: Vec<Unit>,
    pub entries: Vec<Unit>,
    /// Of what was checked last.
    pub is_total: bool,
    request: Request,
    /// These two remember how far they have checked, so an entry costs only itself.
    pub checker: Checker,
    pub document: Document,
}

impl Session {
    /// Reads and checks the files. The warnings are theirs.
    pub fn load(
        paths: &[PathBuf],
        arguments: &Arguments,
        interrupt: &Arc<AtomicBool>,
    ) -> Result<(Session, Messages), Refusal> {
        let read = |path: &PathBuf| {
            let unreadable =
                |error| Failure::io(format_args!("cannot read `{}`", path.display()), &error);
            input::read_text(path).map_err(unreadable)
        };
        let contents = paths.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let is_module = contents.last().map_or(!arguments.prelude, |it| Entry::starts_module(it));
        let mut sources = Sources::default();
        if arguments.prelude && !is_module {
            input::add_prelude(&mut sources);
        }
        for (path, content) in paths.iter().zip(contents) {
            sources.add(&path.to_string_lossy(), content);
        }
        let texts =
            sources.files().map(|(_, it)| Text { name: it.name.clone(), content: it.text.clone() });
        let texts: Vec<_> = texts.map(Rc::new).collect();

        let mut request = Request::new(arguments.options());
        request.interrupt = interrupt.clone();
        request.imports = Some(Imports {
            reader: Rc::new(Snapshot::default()),
            main: paths.last().cloned().unwrap_or("<input>".into()),
            folders: arguments.import_folders.clone(),
        });
        let analysis = miniagdac_frontend::analyze(Rc::new(sources), &request);
        let messages = Messages {
            diagnostics: analysis.diagnostics,
            sources: Rc::unwrap_or_clone(analysis.sources),
        };
        if analysis.program.is_none() {
            return Err(Refusal::Errors(messages));
        }
        let unit = |text: &Rc<Text>| Unit::new(text, &Entry::parse(&text.content, is_module).ok()?);
        let files = texts.iter().filter_map(unit).collect();
        request.may_redefine = true;
        let (checker, document) = (Checker::new(request.clone()), Document::new(request.clone()));
        Ok((
            Session {
                is_module,
                files,
                entries: Vec::new(),
                is_total: false,
                request,
                checker,
                document,
            },
            messages,
        ))
    }

    /// Declares again what was typed in an earlier session, and says what is newly left out.
    pub fn inherit(&mut self, entries: &[Unit]) -> Vec<String> {
        let mut notes = Vec::new();
        for unit @ Unit { text, names, imports, .. } in entries {
            let start =
                text.content[imports.start..].trim_start().lines().next().unwrap_or_default();
            if names.iter().any(|name| self.files.iter().any(|file| file.names.contains(name))) {
                notes.push(format!("Dropped `{start}`, since the file declares that name."));
                continue;
            }
            let entry = Entry::parse(&text.content, self.is_module).ok();
            let again = entry.and_then(|entry| Unit::new(text, &entry));
            if again.is_none_or(|again| self.declare(again).is_err()) {
                if !unit.is_set_aside {
                    notes.push(format!("Set aside `{start}`, until it checks again."));
                }
                self.entries.push(Unit { is_set_aside: true, ..unit.clone() });
            }
        }
        notes
    }

    /// Adds an entry if it checks. The result is its warnings, and where it starts.
    pub fn declare(&mut self, unit: Unit) -> Result<(Messages, Span), Refusal> {
        let mut assembly = self.assembly(Some(&unit));
        let start = assembly.end();
        assembly.copy(&unit.text, unit.imports.end..unit.text.content.len());
        let warnings = self.check(&assembly, start)?;
        self.entries.push(unit);
        Ok((warnings, start))
    }

    /// All that has been declared, and the start of one more entry, with the imports of `next`.
    pub fn assembly(&self, next: Option<&Unit>) -> Assembly {
        let mut assembly = Assembly::default();

        if self.is_module {
            assembly.start_file(false);
            match self.files.first() {
                Some(file) => assembly.copy(&file.text, 0..file.imports.end),
                None => assembly.glue("module Main"),
            }
            for unit in self.active_entries().chain(next).filter(|it| !it.imports.is_empty()) {
                assembly.glue("\n");
                assembly.copy(&unit.text, unit.imports.clone());
            }
        }
        let part = |assembly: &mut Assembly, is_library| match self.is_module {
            true => assembly.glue("\n"),
            false => assembly.start_file(is_library),
        };
        for unit in self.files.iter().chain(self.active_entries()) {
            part(&mut assembly, true);
            assembly.copy(&unit.text, unit.imports.end..unit.text.content.len());
        }
        part(&mut assembly, false);
        assembly
    }

    /// The result is the warnings from `start` on.
    pub fn check(&mut self, assembly: &Assembly, start: Span) -> Result<Messages, Refusal> {
        self.checker.update(assembly.sources());
        let diagnostics = self.checker.diagnostics().ok_or_else(|| Failure::new("interrupted"))?;
        self.is_total = crate::pipeline::is_total(&diagnostics);
        let is_new = |span: Span| span.file == start.file && span.start >= start.start;
        let shown = diagnostics.into_iter().filter(|it| it.is_error() || is_new(it.primary.span));
        let messages = assembly.messages(shown.collect(), self.checker.sources());
        match messages.diagnostics.iter().any(|it| it.is_error()) {
            true => Err(Refusal::Errors(messages)),
            false => Ok(messages),
        }
    }

    /// Whether nothing says yet which names there are.
    pub fn is_bare(&self) -> bool {
        self.files.is_empty() && self.active_entries().all(|it| it.imports.is_empty())
    }

    fn active_entries(&self) -> impl Iterator<Item = &Unit> {
        self.entries.iter().filter(|it| !it.is_set_aside)
    }

    /// After a panic, they may be in any state.
    pub fn restart_checkers(&mut self) {
        self.checker = Checker::new(self.request.clone());
        self.document = Document::new(self.request.clone());
    }
}

/// Imported files as they were first read, so that editing one changes nothing until `:reload`.
#[derive(Default)]
struct Snapshot {
    read: RefCell<HashMap<PathBuf, String>>,
}

impl ReadFile for Snapshot {
    fn read(&self, path: &Path) -> io::Result<String> {
        if let Some(text) = self.read.borrow().get(path) {
            return Ok(text.clone());
        }
        let text = input::read_text(path)?;
        self.read.borrow_mut().insert(path.to_owned(), text.clone());
        Ok(text)
    }
}
