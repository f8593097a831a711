//! Linking an object file with the embedded runtime.

use std::ffi::OsString;
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::process::Command;

use miniagdac_backend::{LINKER_ARGUMENTS, RUNTIME_OBJECT};

use crate::failure::Failure;
use crate::scratch::Scratch;

/// Makes an executable in `scratch`. No name of the user's reaches the linker's command line.
pub fn link(object: &[u8], scratch: &Scratch) -> Result<PathBuf, Failure> {
    let executable = scratch.path("program");
    let mut command = c_compiler()?;
    let name = command.get_program().to_string_lossy().into_owned();
    command.arg("-o").arg(&executable);
    command.arg(scratch.write("program.o", object)?);
    command.arg(scratch.write("runtime.o", RUNTIME_OBJECT)?);
    command.args(LINKER_ARGUMENTS);
    let output = scratch.run(&mut command).map_err(|error| cannot_start(&name, &error))?;
    if !output.status.success() {
        let failure = Failure::new(format!("linking with `{name}` failed ({})", output.status));
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(said.lines().take(20).fold(failure, Failure::note));
    }
    if !executable.is_file() {
        return Err(Failure::new(format!("the linker `{name}` wrote no executable")));
    }
    Ok(executable)
}

/// `CC` is a path, which may hold spaces, or else a command as a shell would split it.
fn c_compiler() -> Result<Command, Failure> {
    let setting = std::env::var_os("CC").unwrap_or_default();
    if Path::new(&setting).is_file() {
        return Ok(Command::new(setting));
    }
    let words = shlex::bytes::split(setting.as_bytes()).ok_or_else(|| {
        Failure::new(format!("CC has a quote that is not closed: {}", setting.display()))
    })?;
    let mut words = words.into_iter().map(OsString::from_vec);
    let mut command = Command::new(words.next().unwrap_or_else(|| "cc".into()));
    command.args(words);
    Ok(command)
}

fn cannot_start(name: &str, error: &io::Error) -> Failure {
    if error.kind() != io::ErrorKind::NotFound {
        return Failure::io(format_args!("cannot start the linker `{name}`"), error);
    }
    Failure::new(format!("the linker `{name}` was not found"))
        .note("miniagdac links programs with a C compiler; --check and --eval need none")
        .help("install one, for example with `apt-get install gcc`, or name one in CC")
}
