//! A temporary folder to work in.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::support::{COMPILER, Outcome, run};

/// The compiler runs in `work`, and gets `temporary` as its TMPDIR.
pub struct Folder {
    work: TempDir,
    temporary: TempDir,
}

impl Folder {
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let [work, temporary] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let folder = Folder { work, temporary };
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names of all files, temporary ones too.
    pub fn listing(&self) -> Vec<String> {
        let entries = [&self.work, &self.temporary].map(|folder| fs::read_dir(folder).unwrap());
        let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
        let mut names: Vec<_> = entries.into_iter().flatten().flatten().map(name).collect();
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.work).env("TMPDIR", self.temporary.path());
        command
    }

    pub fn compiler(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(COMPILER);
        command.args(arguments);
        command
    }

    pub fn compile(&self, arguments: &[&str]) -> Outcome {
        run(&mut self.compiler(arguments), b"")
    }

    /// Runs a script in which `$0` is the compiler.
    pub fn shell(&self, script: &str) -> Outcome {
        run(self.command("sh").args(["-c", script, COMPILER]), b"")
    }

    pub fn is_executable(&self, name: &str) -> bool {
        fs::metadata(self.path(name)).unwrap().permissions().mode() & 0o100 != 0
    }
}
