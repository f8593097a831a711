//! Writing results: never in part, and over a source file only to format it.

mod links;

use std::ffi::OsStr;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use crate::cli::{Arguments, Mode, Stage};
use crate::failure::Failure;
use crate::input::is_stdin;
use crate::scratch::{uninterrupted, unwritable};
use crate::stdio::{self, Blocking};
use links::End;

pub enum Destination {
    Stdout,
    Named { path: PathBuf, target: Target, is_executable: bool },
}

/// What the path of an output leads to.
pub enum Target {
    /// A regular file, or none yet. It is replaced, and the links to it stay.
    File(PathBuf),
    /// A device or a pipe. It is opened late, since a pipe waits for its reader.
    Device,
    /// It is written where it stands.
    Descriptor(File),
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
            (None, Mode::Emit(Stage::Runtime)) => "miniagda-runtime.o".into(),
            (None, _) => return Ok(Destination::Stdout),
        };
        let target = Target::of(&path, &arguments.files)?;
        Ok(Destination::Named { path, target, is_executable: mode == Mode::Build })
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        match self {
            Destination::Stdout => ignore_closed_pipe(stdio::output().write_all(bytes))
                .map_err(|error| Failure::io("cannot write to standard output", &error)),
            Destination::Named { path, target, is_executable } => {
                ignore_closed_pipe(target.write(path, bytes, *is_executable))
                    .map_err(|error| unwritable(path, &error))
            }
        }
    }
}

impl Target {
    fn of(path: &Path, inputs: &[PathBuf]) -> Result<Target, Failure> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            other => Some(other.map_err(|error| unwritable(path, &error))?),
        };
        let refuse = |objection: &str| {
            let failure = Failure::new(format!("the output `{}` {objection}", path.display()));
            Err(failure.help("choose another with `-o PATH`"))
        };
        match &existing {
            Some(folder) if folder.is_dir() => return refuse("is a folder"),
            Some(file) if file.is_file() && inputs.iter().any(|input| is_same(input, file)) => {
                return refuse("would overwrite an input");
            }
            _ => {}
        }
        match (links::follow(path).map_err(|error| unwritable(path, &error))?, existing) {
            (End::Descriptor(file), _) => Ok(Target::Descriptor(file)),
            (_, Some(device)) if !device.is_file() => Ok(Target::Device),
            (End::Names(names), Some(_)) if names.iter().any(|name| is_source(name)) => {
                refuse("would overwrite a source file")
            }
            (End::Names(mut names), _) => Ok(Target::File(names.pop().expect("a path has a name"))),
        }
    }

    fn write(&self, path: &Path, bytes: &[u8], is_executable: bool) -> io::Result<()> {
        match self {
            Target::File(name) => {
                replace(name, if is_executable { 0o777 } else { 0o666 }, |it| it.write_all(bytes))
            }
            Target::Device => File::options().write(true).open(path)?.write_all(bytes),
            Target::Descriptor(file) => {
                let before = file.metadata()?;
                Blocking(file).write_all(bytes)?;
                if is_executable && before.is_file() && before.len() == 0 {
                    // Whoever may read it may run it. Only its owner can say so.
                    let mode = before.mode() | (before.mode() & 0o444) >> 2;
                    let _ = file.set_permissions(Permissions::from_mode(mode));
                }
                Ok(())
            }
        }
    }
}

/// A reader that has seen enough, such as `head`, is no failure.
fn ignore_closed_pipe(written: io::Result<()>) -> io::Result<()> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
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

fn is_same(input: &Path, file: &Metadata) -> bool {
    let input = if is_stdin(input) { Path::new("/dev/stdin") } else { input };
    fs::metadata(input).is_ok_and(|it| (it.dev(), it.ino()) == (file.dev(), file.ino()))
}

fn is_source(name: &Path) -> bool {
    name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ma"))
}

/// Gives a source file new contents. It keeps its owner and permissions, and the links to it stay.
pub fn rewrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    // Renaming asks only the folder, and would get round a file that is read-only.
    let old = File::options().write(true).open(&path)?.metadata()?;
    replace(&path, 0o600, |file| {
        file.write_all(bytes)?;
        // Only root can give a file away, but others may still keep its group.
        let _ = fchown(&*file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(&*file, None, Some(old.gid())));
        file.set_permissions(old.permissions())?;
        file.sync_all()
    })
}

/// Writes a file beside the one at `path`, and renames it into place.
fn replace(
    path: &Path,
    mode: u32,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("/"));
    let permissions = Permissions::from_mode(mode);
    uninterrupted(|| {
        let mut builder = tempfile::Builder::new();
        let mut file =
            builder.prefix(".miniagdac-").permissions(permissions).tempfile_in(folder)?;
        write(file.as_file_mut())?;
        file.persist(path).map(drop).map_err(|failed| failed.error)
    })
}
