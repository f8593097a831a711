//! Reading the source files.

use std::borrow::Cow;
use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::rc::Rc;

use miniagdac_frontend::source::Sources;
use miniagdac_frontend::{Imports, ReadFile};

use crate::cli::Arguments;
use crate::decode::decode;
use crate::failure::Failure;
use crate::stdio;

/// The bytes that all files of a program may have together.
const SOURCE_LIMIT: u64 = 64 << 20;

const PAST_LIMIT: &str = "it takes the source past the limit of 64 MiB";

const PRELUDE: &str = include_str!("prelude.ma");

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call a file.
pub fn name_of(path: &Path) -> Cow<'_, str> {
    if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy() }
}

/// One file by itself, as it was saved.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let read = Reader { room: Cell::new(SOURCE_LIMIT) }.bytes(path);
    read.map_err(|error| unreadable(&name_of(path), &error))
}

/// One file by itself, decoded.
pub fn read_text(path: &Path) -> io::Result<String> {
    Reader { room: Cell::new(SOURCE_LIMIT) }.read(path)
}

pub fn add_prelude(sources: &mut Sources) {
    sources.add_library("<prelude>", PRELUDE.to_owned());
}

/// Reads and decodes files, for as long as they fit in the limit together.
struct Reader {
    room: Cell<u64>,
}

impl Reader {
    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = read_at_most(path, self.room.get() + 1)?;
        let left = self.room.get().checked_sub(bytes.len() as u64);
        self.room.set(left.unwrap_or(0));
        left.map(|_| bytes).ok_or_else(|| io::Error::new(io::ErrorKind::FileTooLarge, PAST_LIMIT))
    }
}

impl ReadFile for Reader {
    fn read(&self, path: &Path) -> io::Result<String> {
        self.bytes(path).map(decode)
    }
}

/// The files of the command line, and the way to those that they import.
pub fn read_sources(arguments: &Arguments) -> Result<(Sources, Imports), Failure> {
    let mut sources = Sources::default();
    if arguments.prelude {
        add_prelude(&mut sources);
    }
    let reader = Rc::new(Reader { room: Cell::new(SOURCE_LIMIT) });
    for path in &arguments.files {
        let name = name_of(path);
        sources.add(&name, reader.read(path).map_err(|error| unreadable(&name, &error))?);
    }
    let main = arguments.files.last().cloned().unwrap_or_default();
    Ok((sources, Imports { reader, main, folders: arguments.import_folders.clone() }))
}

/// Stops at `limit`, since a pipe or a device may never end.
fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> =
        if is_stdin(path) { Box::new(stdio::input()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    reader.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    let failure = Failure::io(format_args!("cannot read `{name}`"), error);
    if error.kind() == io::ErrorKind::FileTooLarge {
        Failure::past_limit(format!("`{name}` takes the source past the limit of 64 MiB"))
    } else if error.kind() != io::ErrorKind::NotFound || name.contains('.') {
        failure
    } else if Path::new(&format!("{name}.ma")).is_file() {
        failure.help(format!("did you mean `{name}.ma`?"))
    } else {
        failure.help(format!("an argument for the program goes after `--`: `--run FILE -- {name}`"))
    }
}
