//! From the main file to all the modules that it imports, parsed and in dependency order.
//!
//! The walk is depth first, on a stack of its own. That stack is the chain of imports that leads to
//! the module in hand, so a cycle is an import of something on it.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::standard;
use crate::diagnostic::{Coded, problems};
use crate::source::{FileId, Sources, Span};
use crate::syntax::{self, Dialect, ERROR_LIMIT, cst};

/// The most imports in one chain.
const DEPTH_LIMIT: usize = 1000;

/// Where imported modules come from: the file system, an editor's buffers, or a test.
pub trait ReadFile {
    /// The decoded text. If there is no such file, the error's kind is `NotFound` or `NotADirectory`.
    fn read(&self, path: &Path) -> io::Result<String>;
}

/// How imports are found.
#[derive(Clone)]
pub struct Imports {
    pub reader: Rc<dyn ReadFile>,
    /// The path of the main file, whose folder is searched first.
    pub main: PathBuf,
    /// The folders to search after that one, in order.
    pub folders: Vec<PathBuf>,
}

pub(crate) struct Module {
    /// With its dots. A main file without a header is `Main`.
    pub name: Rc<str>,
    pub syntax: cst::File,
    /// For each of `syntax.imports`, the index of its module, which is an earlier one.
    pub imports: Vec<usize>,
}

problems! {
    enum LoadError<'a> {
        Mixed { other: &'a str } = error("mixed-dialects", "a module cannot be combined with `{other}`")
            .label("this makes the file a module")
            .help("name only the main module: it imports the others, and `-I DIR` says where they are");
        WithPrelude = error("module-with-prelude", "a module cannot be combined with `--prelude`")
            .label("this makes the file a module")
            .help("leave the flag out, and import what the module needs");
        Missing { name: &'a str, tried: &'a [PathBuf] } = error("module-not-found", "cannot find the module `{name}`")
            .with(|it| tried.iter().fold(it, |it, path| it.note(format!("there is no `{}`", shown(path)))))
            .help("`-I DIR` adds a folder to search");
        Unreadable { path: &'a Path, cause: io::Error } =
            error("module-unreadable", "cannot read `{}`: {}", path.display(), reason(&cause));
        Classic { name: &'a str, start: Span } = error("import-of-classic", "`{name}` is a classic file, not a module")
            .also(start, "a module starts with its header")
            .help(format!("to make it a module, start it with `module {name}`"));
        NoHeader { name: &'a str, import: Span } = error("missing-header", "an imported module needs a header")
            .also(import, "imported here")
            .help(format!("start the file with `module {name}`"));
        WrongHeader { name: &'a str, found: &'a str, import: Span } =
            error("header-mismatch", "the header names the module `{found}`, but its path makes it `{name}`")
            .label(format!("expected `{name}`"))
            .also(import, "imported here");
        Cycle { chain: &'a [&'a str] } = error("import-cycle", "the module `{}` imports itself", chain[0])
            .label("this closes the cycle")
            .note(format!("the chain of imports is {}", chain.join(" -> ")))
            .help("move what the modules share into one that imports none of them");
        TooDeep = error("imports-too-deep", "imports are nested deeper than the limit of 1,000");
    }
}

pub(crate) fn relative_path(module: &str) -> String {
    format!("{}.ma", module.replace('.', "/"))
}

/// A path, such that even the current folder shows.
fn shown(path: &Path) -> String {
    let is_evident = path.is_absolute() || path.starts_with(".") || path.starts_with("..");
    format!("{}{}", if is_evident { "" } else { "./" }, path.display())
}

fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((words, _)) => words.to_lowercase(),
        None => text,
    }
}

/// The main module, if any of `sources` is a module.
pub(crate) fn main_module(sources: &Sources) -> Option<FileId> {
    let modules = sources.files().filter(|(_, file)| Dialect::of(&file.text) == Dialect::Module);
    modules.last().map(|(id, _)| id)
}

/// Adds the files that `main` imports to `sources`. The last module is `main`.
pub(crate) fn load(
    sources: &mut Sources,
    main: FileId,
    imports: Option<&Imports>,
) -> Result<Vec<Module>, Vec<Coded>> {
    if let Some((_, other)) = sources.files().find(|(id, _)| *id != main) {
        let error = match other.is_library {
            true => LoadError::WithPrelude,
            false => LoadError::Mixed { other: &other.name },
        };
        return Err(vec![error.at(syntax::first_token(main, &sources.file(main).text))]);
    }
    let mut errors = Vec::new();
    let syntax = syntax::parse(main, &sources.file(main).text, &mut errors);
    let modules = load_despite_errors(sources, syntax, imports, &mut errors);
    if errors.is_empty() { Ok(modules) } else { Err(errors) }
}

/// The same from the main module's tree on. An import that fails is left out.
pub(crate) fn load_despite_errors(
    sources: &mut Sources,
    syntax: cst::File,
    imports: Option<&Imports>,
    errors: &mut Vec<Coded>,
) -> Vec<Module> {
    let mut loader = Loader {
        sources,
        imports,
        states: FxHashMap::default(),
        chain: Vec::new(),
        modules: Vec::new(),
        depths: Vec::new(),
        errors,
    };
    let name = syntax.header.as_ref().map_or_else(|| "Main".into(), |header| header.text.clone());
    loader.chain.push((Module { name, syntax, imports: Vec::new() }, 0));
    loader.walk();
    if let Some((mut main, _)) = loader.chain.into_iter().next() {
        main.syntax.imports.truncate(main.imports.len());
        loader.modules.push(main);
    }
    loader.modules
}

#[derive(Clone, Copy)]
enum State {
    /// At this place in the chain.
    Open(usize),
    /// At this place among the finished modules.
    Done(usize),
    /// Its error has been reported.
    Failed,
}

struct Loader<'a> {
    sources: &'a mut Sources,
    imports: Option<&'a Imports>,
    /// By the name in an import. The main file's header may be any name, so it does not count.
    states: FxHashMap<Rc<str>, State>,
    /// Each module with the number of its imports that are dealt with.
    chain: Vec<(Module, usize)>,
    modules: Vec<Module>,
    /// For each of `modules`, the most imports in a chain that starts there.
    depths: Vec<usize>,
    errors: &'a mut Vec<Coded>,
}

impl Loader<'_> {
    fn walk(&mut self) {
        while self.errors.len() < ERROR_LIMIT
            && let Some((module, next)) = self.chain.last()
        {
            let Some(import) = module.syntax.imports.get(*next) else {
                self.finish();
                continue;
            };
            let name = import.module.clone();
            let state = self.states.get(&name.text).copied();
            let below = if let Some(State::Done(index)) = state { self.depths[index] } else { 0 };
            if self.chain.len() + below > DEPTH_LIMIT {
                return self.errors.push(LoadError::TooDeep.at(name.span));
            }
            match state {
                None => {
                    let state = self.open(&name);
                    self.states.insert(name.text, state);
                    continue;
                }
                Some(State::Open(start)) => self.report_cycle(start, &name),
                Some(State::Done(_) | State::Failed) => {}
            }
            let (module, next) = self.chain.last_mut().expect("the importer is in the chain");
            if let Some(State::Done(index)) = state {
                module.imports.push(index);
                *next += 1;
            } else {
                module.syntax.imports.remove(*next);
            }
        }
    }

    fn finish(&mut self) {
        let (module, _) = self.chain.pop().expect("the module is in the chain");
        self.depths.push(module.imports.iter().map(|&it| self.depths[it] + 1).max().unwrap_or(0));
        self.states.insert(module.name.clone(), State::Done(self.modules.len()));
        self.modules.push(module);
    }

    fn report_cycle(&mut self, start: usize, name: &cst::Name) {
        let between = self.chain[start + 1..].iter().map(|(module, _)| &*module.name);
        let chain: Vec<_> =
            std::iter::once(&*name.text).chain(between).chain([&*name.text]).collect();
        self.errors.push(LoadError::Cycle { chain: &chain }.at(name.span));
    }

    /// Reads and parses a module that is imported for the first time, and puts it in the chain.
    fn open(&mut self, import: &cst::Name) -> State {
        let name = &*import.text;
        let file = match standard::text_of(name).ok_or_else(|| self.find(import)) {
            Ok(text) => {
                let path = format!("{}/{}", standard::FOLDER, relative_path(name));
                self.sources.add_library(&path, text.to_owned())
            }
            Err(Ok((path, _))) if self.imports.is_some_and(|imports| imports.main == path) => {
                return State::Open(0);
            }
            Err(Ok((path, text))) => self.sources.add(&path.to_string_lossy(), text),
            Err(Err(error)) => {
                self.errors.push(*error);
                return State::Failed;
            }
        };
        let text = &self.sources.file(file).text;
        let start = syntax::first_token(file, text);
        if Dialect::of(text) == Dialect::Classic {
            self.errors.push(LoadError::Classic { name, start }.at(import.span));
            return State::Failed;
        }
        let syntax = syntax::parse(file, text, self.errors);
        match &syntax.header {
            Some(header) if header.text != import.text => {
                let error =
                    LoadError::WrongHeader { name, found: &header.text, import: import.span };
                self.errors.push(error.at(header.span));
            }
            None if self.sources.text(start) == "import" => {
                self.errors.push(LoadError::NoHeader { name, import: import.span }.at(start));
            }
            _ => {}
        }
        self.chain.push((Module { name: import.text.clone(), syntax, imports: Vec::new() }, 0));
        State::Open(self.chain.len() - 1)
    }

    /// `Data.Queue` is `Data/Queue.ma`, in the first folder that has such a file.
    fn find(&self, import: &cst::Name) -> Result<(PathBuf, String), Box<Coded>> {
        let relative = relative_path(&import.text);
        let mut tried = Vec::new();
        if let Some(Imports { reader, main, folders }) = self.imports {
            for folder in main.parent().into_iter().chain(folders.iter().map(PathBuf::as_path)) {
                let path = folder.join(&relative);
                match reader.read(&path) {
                    Ok(text) => return Ok((path, text)),
                    Err(cause)
                        if matches!(
                            cause.kind(),
                            ErrorKind::NotFound | ErrorKind::NotADirectory
                        ) =>
                    {
                        tried.push(path);
                    }
                    Err(cause) => {
                        return Err(LoadError::Unreadable { path: &path, cause }
                            .at(import.span)
                            .into());
                    }
                }
            }
        }
        Err(LoadError::Missing { name: &import.text, tried: &tried }.at(import.span).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Memory(&'static [(&'static str, &'static str)]);

    impl ReadFile for Memory {
        fn read(&self, path: &Path) -> io::Result<String> {
            let found = self.0.iter().find(|(name, _)| Path::new(name) == path);
            found.map(|(_, text)| text.to_string()).ok_or(ErrorKind::NotFound.into())
        }
    }

    #[test]
    fn each_module_comes_once_and_after_its_imports() {
        let reader = Rc::new(Memory(&[
            ("A.ma", "module A import Lib.C"),
            ("B.ma", "module B import Lib.C import A"),
            ("Lib/C.ma", "module Lib.C"),
        ]));
        let mut sources = Sources::default();
        let main = sources.add("main.ma", "import B import A import B as Again".to_owned());
        let imports = Imports { reader, main: "main.ma".into(), folders: Vec::new() };
        let modules = load(&mut sources, main, Some(&imports)).unwrap();
        let found: Vec<_> = modules.iter().map(|it| (&*it.name, &it.imports[..])).collect();
        assert_eq!(found, [("Lib.C", &[][..]), ("A", &[0]), ("B", &[0, 1]), ("Main", &[2, 1, 2])]);
        assert_eq!(
            sources.file(modules[0].syntax.header.as_ref().unwrap().span.file).name,
            "Lib/C.ma"
        );
    }
}
