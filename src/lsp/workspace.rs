//! The files as the editor has them: open texts first, and else what is on the disk.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ffi::OsString;
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lsp_types::{Location, TextDocumentContentChangeEvent, Uri};
use miniagdac_frontend::source::{File, FileId, Sources, Span};
use miniagdac_frontend::{Imports, Options, ReadFile, Request};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;

use super::library;
use super::text::{Lines, line_end};
use crate::cli::Arguments;
use crate::decode::with_plain_line_ends;
use crate::input;

/// How many entries of folders one search for source files looks at.
const SEARCH_LIMIT: usize = 50_000;
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub struct Workspace {
    settings: Settings,
    buffers: Mutex<BTreeMap<PathBuf, Arc<Buffer>>>,
}

#[derive(Clone)]
struct Settings {
    options: Options,
    has_prelude: bool,
    import_folders: Vec<PathBuf>,
    /// The folders that the editor has open.
    roots: Vec<PathBuf>,
}

/// An open file.
#[derive(Clone)]
pub struct Buffer {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    /// What the client has where `text` has `\n`.
    pub line_end: &'static str,
    identity: PathBuf,
}

impl Workspace {
    /// The client's `initializationOptions` add to the flags.
    pub fn new(arguments: &Arguments, introduction: &Value) -> Workspace {
        let list = |value: &'_ Value| value.as_array().cloned().unwrap_or_default();
        let folders =
            list(&introduction["workspaceFolders"]).into_iter().map(|it| it["uri"].clone());
        let uris = folders.chain([introduction["rootUri"].clone()]);
        let roots: Vec<_> =
            uris.filter_map(|it| Some(path_of(&it.as_str()?.parse().ok()?))).collect();
        let given = &introduction["initializationOptions"];
        let from_root =
            |it: &Value| Some(roots.first().cloned().unwrap_or_default().join(it.as_str()?));
        let more: Vec<_> = list(&given["importFolders"]).iter().filter_map(from_root).collect();
        let folders = arguments.import_folders.iter().chain(&more);
        let settings = Settings {
            options: Options {
                safe: arguments.safe || given["safe"] == true,
                budget: arguments.budget,
            },
            has_prelude: arguments.prelude || given["prelude"] == true,
            import_folders: folders.filter_map(|it| std::path::absolute(it).ok()).collect(),
            roots,
        };
        Workspace { settings, buffers: Mutex::default() }
    }

    /// A copy that can be edited without the client's knowing.
    pub fn fork(&self) -> Workspace {
        Workspace { settings: self.settings.clone(), buffers: Mutex::new(self.buffers().clone()) }
    }

    fn buffers(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Arc<Buffer>>> {
        self.buffers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn open(&self, uri: &Uri, version: i32, text: &str) {
        let (path, line_end) = (path_of(uri), line_end(text).unwrap_or("\n"));
        let text = with_plain_line_ends(text.to_owned());
        let buffer =
            Buffer { uri: uri.clone(), version, text, line_end, identity: identity(&path) };
        self.buffers().insert(path, Arc::new(buffer));
    }

    pub fn change(&self, uri: &Uri, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let path = path_of(uri);
        let Some(old) = self.buffer(&path) else { return };
        let mut buffer = Buffer { version, ..Buffer::clone(&old) };
        for TextDocumentContentChangeEvent { range, text, .. } in changes {
            let [start, end] = range.map_or([0, buffer.text.len()], |range| {
                let lines = Lines::new(&buffer.text);
                [range.start, range.end].map(|it| lines.offset(it) as usize)
            });
            if range.is_none() || !buffer.text.contains('\n') {
                buffer.line_end = line_end(&text).unwrap_or(buffer.line_end);
            }
            buffer.text.replace_range(start.min(end)..start.max(end), &with_plain_line_ends(text));
        }
        self.buffers().insert(path, Arc::new(buffer));
    }

    pub fn close(&self, uri: &Uri) {
        self.buffers().remove(&path_of(uri));
    }

    /// The one that is open under this very path.
    pub fn buffer(&self, path: &Path) -> Option<Arc<Buffer>> {
        self.buffers().get(path).cloned()
    }

    /// One that is open under any path to the same file.
    pub fn buffer_like(&self, path: &Path) -> Option<Arc<Buffer>> {
        let identity = identity(path);
        self.buffer(path)
            .or_else(|| self.buffers().values().find(|it| it.identity == identity).cloned())
    }

    pub fn read(&self, path: &Path) -> io::Result<String> {
        match self.buffer_like(path) {
            Some(buffer) => Ok(buffer.text.clone()),
            // A pipe might never answer.
            None if !path.metadata()?.is_file() => Err(io::Error::other("it is not a file")),
            None => input::read_text(path),
        }
    }

    /// For an open file, the one that the client has used.
    pub fn uri_of(&self, path: &Path) -> Uri {
        self.buffer_like(path).map(|it| it.uri.clone()).unwrap_or_else(|| {
            let is_roundabout = path.is_relative() || path.iter().any(|part| part == "..");
            let path = if is_roundabout { identity(path) } else { path.components().collect() };
            let encoded = percent_encode(path.as_os_str().as_bytes(), ESCAPED);
            format!("file://{encoded}").parse().expect("all that is special has been escaped")
        })
    }

    /// What the front end is given for the file at `path`.
    pub fn sources(&self, path: &Path, text: String) -> Sources {
        let mut sources = Sources::default();
        if self.settings.has_prelude && !library::is_copy(path) {
            input::add_prelude(&mut sources);
        }
        sources.add(&path.to_string_lossy(), text);
        sources
    }

    /// How to check the file at `path`, and the reader of its imports.
    pub fn request(self: &Arc<Self>, path: &Path) -> (Request, Rc<Reader>) {
        let reader = Rc::new(Reader { workspace: self.clone(), tried: RefCell::default() });
        let mut request = Request::new(self.settings.options);
        let folders = self.settings.import_folders.clone();
        request.imports = Some(Imports { reader: reader.clone(), main: path.to_owned(), folders });
        (request, reader)
    }

    /// The open files, and the source files under `nearby`, the editor's folders and those for
    /// imports. The nearest come first, in case the search is cut short.
    pub fn source_files(&self, nearby: Option<PathBuf>) -> Vec<PathBuf> {
        let Settings { roots, import_folders, .. } = &self.settings;
        let mut folders: VecDeque<_> =
            nearby.iter().chain(roots).chain(import_folders).cloned().collect();
        let mut files: Vec<PathBuf> = self.buffers().keys().cloned().collect();
        let (mut seen, mut looks): (BTreeSet<_>, _) =
            (files.iter().map(|it| identity(it)).collect(), 0..SEARCH_LIMIT);
        while let Some(folder) = folders.pop_front() {
            // Build tools mark their folders with such a file.
            if !seen.insert(identity(&folder)) || folder.join("CACHEDIR.TAG").exists() {
                continue;
            }
            for (entry, _) in folder.read_dir().into_iter().flatten().flatten().zip(&mut looks) {
                let (path, is_hidden) =
                    (entry.path(), entry.file_name().as_bytes().starts_with(b"."));
                if path.extension().is_some_and(|it| it == "ma") && seen.insert(identity(&path)) {
                    files.push(path);
                } else if !is_hidden && path.is_dir() {
                    folders.push_back(path);
                }
            }
        }
        files
    }
}

pub struct Reader {
    workspace: Arc<Workspace>,
    /// The identities of all files that have been asked for, found or not.
    pub tried: RefCell<BTreeSet<PathBuf>>,
}

impl ReadFile for Reader {
    fn read(&self, path: &Path) -> io::Result<String> {
        self.tried.borrow_mut().insert(identity(path));
        self.workspace.read(path)
    }
}

/// Turns the spans of some sources into the protocol's locations.
pub struct Locator<'a> {
    workspace: &'a Workspace,
    sources: &'a Sources,
    known: BTreeMap<FileId, (Uri, Lines<'a>)>,
}

impl<'a> Locator<'a> {
    pub fn new(workspace: &'a Workspace, sources: &'a Sources) -> Locator<'a> {
        Locator { workspace, sources, known: BTreeMap::new() }
    }

    pub fn locate(&mut self, span: Span) -> Location {
        let (uri, lines) = self.known.entry(span.file).or_insert_with(|| {
            let file = self.sources.file(span.file);
            (self.workspace.uri_of(&path_of_source(file)), Lines::new(&file.text))
        });
        Location::new(uri.clone(), lines.range(span))
    }
}

pub fn path_of_source(file: &File) -> PathBuf {
    if file.is_library { library::copy_of(file) } else { PathBuf::from(&file.name) }
}

/// A text that is in no file, such as `untitled:1`, has its URI as a path.
pub fn path_of(uri: &Uri) -> PathBuf {
    match uri.scheme().is_some_and(|it| it.eq_lowercase("file")) {
        true => OsString::from_vec(percent_decode_str(uri.path().as_str()).collect()).into(),
        false => uri.as_str().into(),
    }
}

/// The same for all paths to one file, even before it is saved.
pub fn identity(path: &Path) -> PathBuf {
    let unsaved = || Some(identity(path.parent()?).join(path.file_name()?));
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| path.to_owned())
}
