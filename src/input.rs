//! Reading the source files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use miniagdac_frontend::source::Sources;

use crate::cli::Arguments;
use crate::decode::decode;
use crate::failure::Failure;
use crate::stdio;

/// The bytes that all files of a program may have together.
const SOURCE_LIMIT: u64 = 64 << 20;

const PRELUDE: &str = include_str!("prelude.ma");

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn read_sources(arguments: &Arguments) -> Result<Sources, Failure> {
    let mut sources = Sources::default();
    if arguments.prelude {
        sources.add_library("<prelude>", PRELUDE.to_owned());
    }
    let mut room = SOURCE_LIMIT;
    for path in &arguments.files {
        let name = if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy() };
        let bytes = read_at_most(path, room + 1).map_err(|error| unreadable(&name, &error))?;
        room = room.checked_sub(bytes.len() as u64).ok_or_else(|| {
            Failure::past_limit(format!("`{name}` takes the source past the limit of 64 MiB"))
        })?;
        sources.add(&name, decode(bytes));
    }
    Ok(sources)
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
    if error.kind() != io::ErrorKind::NotFound || name.contains('.') {
        failure
    } else if Path::new(&format!("{name}.ma")).is_file() {
        failure.help(format!("did you mean `{name}.ma`?"))
    } else {
        failure.help(format!("an argument for the program goes after `--`: `--run FILE -- {name}`"))
    }
}
