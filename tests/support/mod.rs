//! Running the compiler, and what it makes, from a test.

use std::io::{Read, Seek, Write};
use std::process::Command;
use std::time::Duration;

use wait_timeout::ChildExt;

pub const COMPILER: &str = env!("CARGO_BIN_EXE_miniagdac");

/// Far above what any test needs: it only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(300);

#[derive(Debug)]
pub struct Outcome {
    /// Absent when a signal ended the process.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub fn expect_status(self, status: i32) -> Outcome {
        let shown: String = self.stderr.chars().take(4000).collect();
        assert_eq!(self.status, Some(status), "wrong exit status; standard error:\n{shown}");
        self
    }
}

/// Runs `command` to its end, with `input` as its standard input.
pub fn run(command: &mut Command, input: &[u8]) -> Outcome {
    let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input).unwrap();
    stdin.rewind().unwrap();
    command.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let Some(status) = child.wait_timeout(PATIENCE).unwrap() else {
        child.kill().and_then(|()| child.wait()).unwrap();
        panic!("{command:?} did not end");
    };
    let [stdout, stderr] = [stdout, stderr].map(|mut file| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    Outcome { status: status.code(), stdout, stderr }
}
