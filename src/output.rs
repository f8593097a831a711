//! Writing results: never over a source file, and never in part.

use std::ffi::OsStr;
use std::fs::{self, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use crate::cli::{Arguments, Mode, Stage};
use crate::failure::Failure;
use crate::input::is_stdin;
use crate::scratch::{uninterrupted, unwritable};

pub enum Destination {
    Stdout,
    File { path: PathBuf, is_executable: bool },
}

impl Destination {
    /// Finds what is wrong with the destination before any time is spent on compiling.
    pub fn choose(arguments: &Arguments) -> Result<Destination, Failure> {
        let mode = arguments.mode();
        let path = match (&arguments.output, mode) {
            (Some(path), _) if is_stdin(path) => return Ok(Destination::Stdout),
            (Some(path), _) => path.clone(),
            (None, Mode::Build) => default_name(&arguments.files)?,
            (None, Mode::Emit(Stage::Obj)) => {
                default_name(&arguments.files)?.with_added_extension("o")
            }
            (None, _) => return Ok(Destination::Stdout),
        };
        if let Ok(existing) = fs::metadata(&path) {
            check_replaceable(&path, &existing, &arguments.files)?;
        }
        Ok(Destination::File { path, is_executable: mode == Mode::Build })
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        match self {
            Destination::Stdout => {
                let mut stdout = io::stdout().lock();
                ignore_closed_pipe(stdout.write_all(bytes).and_then(|()| stdout.flush()))
            }
            Destination::File { path, is_executable } => {
                write_file(path, bytes, *is_executable).map_err(|error| unwritable(path, &error))
            }
        }
    }
}

/// A reader that has seen enough, such as `head`, is no failure.
pub fn ignore_closed_pipe(written: io::Result<()>) -> Result<(), Failure> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::io("cannot write to standard output", &error))
        }
        _ => Ok(()),
    }
}

/// The last file's name without its folder and its ending.
pub fn stem(files: &[PathBuf]) -> Option<&OsStr> {
    files.last().filter(|file| !is_stdin(file))?.file_stem()
}

fn default_name(files: &[PathBuf]) -> Result<PathBuf, Failure> {
    stem(files).map(PathBuf::from).ok_or_else(|| {
        Failure::new("the output needs a name, since the last input has none")
            .help("give one with `-o PATH`")
    })
}

fn check_replaceable(path: &Path, existing: &Metadata, inputs: &[PathBuf]) -> Result<(), Failure> {
    let is_same_file = |input: &PathBuf| {
        let input = if is_stdin(input) { Path::new("/dev/stdin") } else { input };
        fs::metadata(input).is_ok_and(|it| (it.dev(), it.ino()) == (existing.dev(), existing.ino()))
    };
    let objection = if existing.is_dir() {
        "is a folder"
    } else if !existing.is_file() {
        return Ok(());
    } else if inputs.iter().any(is_same_file) {
        "would overwrite an input"
    } else if path.extension().is_some_and(|ending| ending == "ma") {
        "would overwrite a source file"
    } else {
        return Ok(());
    };
    let failure = Failure::new(format!("the output `{}` {objection}", path.display()));
    Err(failure.help("choose another with `-o PATH`"))
}

/// Writes a file beside the one at `path`, and renames it into place.
fn write_file(path: &Path, bytes: &[u8], is_executable: bool) -> io::Result<()> {
    // A device or a pipe, such as /dev/null, must be written to and not replaced.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return fs::write(path, bytes);
    }
    // A symbolic link, such as /dev/stdout, stays a link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(Path::new("/"));
    let permissions = Permissions::from_mode(if is_executable { 0o777 } else { 0o666 });
    uninterrupted(|| {
        let mut builder = tempfile::Builder::new();
        let mut file =
            builder.prefix(".miniagdac-").permissions(permissions).tempfile_in(folder)?;
        file.as_file_mut().write_all(bytes)?;
        file.persist(&path).map(drop).map_err(|failed| failed.error)
    })
}
