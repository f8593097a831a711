//! Building and running executables that may be miscompiled.

use std::fs::File;
use std::io::{self, Read};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};

use miniagdac_erase::ir;
use rustix::process::{Pid, Resource, Rlimit, Signal, prlimit};

use super::DEPTH;
use crate::failure::Failure;
use crate::link::link;
use crate::scratch::Scratch;

/// A run may take a second for so many of the interpreter's steps, which is many times what it needs.
/// The limit is on processor time, so a busy machine causes no false alarm.
const STEPS_PER_SECOND: u64 = 2_000_000;
const STRESSED_STEPS_PER_SECOND: u64 = 5_000;
const SPARE_SECONDS: u64 = 2;

const OUTPUT_BYTES: u64 = 256 << 20;

pub(super) struct Executable {
    scratch: Scratch,
    path: PathBuf,
}

pub(super) struct Run {
    pub(super) status: ExitStatus,
    pub(super) output: String,
    pub(super) errors: String,
}

impl Run {
    /// Whether it ran out of time or memory, or could not read its arguments.
    pub(super) fn gave_up(&self) -> bool {
        let is_out_of_time = self.status.signal() == Some(Signal::KILL.as_raw());
        is_out_of_time || self.status.code() == Some(2) || self.errors.starts_with("error: out of")
    }

    /// Its output if all went well, and otherwise what went wrong.
    pub(super) fn describe(&self) -> String {
        match self.status.success() {
            true => self.output.strip_suffix('\n').unwrap_or(&self.output).to_owned(),
            false => format!("no value ({}) {}", self.status, self.errors).trim_end().to_owned(),
        }
    }
}

impl Executable {
    pub(super) fn build(program: &ir::Program) -> Result<Executable, Failure> {
        let object = miniagdac_backend::emit_object(program, &Default::default());
        let object = object.map_err(|error| Failure::new(error.to_string()))?;
        let scratch = Scratch::new()?;
        Ok(Executable { path: link(&object, &scratch)?, scratch })
    }

    /// `steps` is what the same work has cost the interpreter.
    pub(super) fn run(
        &self,
        arguments: &[String],
        input: &str,
        is_stressed: bool,
        steps: u64,
    ) -> Result<Run, Failure> {
        self.start("", arguments, input.as_bytes(), is_stressed, steps)
    }

    /// Has a program with effects list so many of its commands.
    pub(super) fn rehearse(
        &self,
        commands: u64,
        arguments: &[String],
        input: &[u8],
        is_stressed: bool,
        steps: u64,
    ) -> Result<Run, Failure> {
        self.start(&format!("--rehearse {commands}"), arguments, input, is_stressed, steps)
    }

    fn start(
        &self,
        options: &str,
        arguments: &[String],
        input: &[u8],
        is_stressed: bool,
        steps: u64,
    ) -> Result<Run, Failure> {
        let input = self.scratch.write("input", input)?;
        let mut command = Command::new(&self.path);
        command
            .env("MINIAGDA_OPTIONS", format!("--depth {DEPTH} --memory 2G {options}"))
            .args(arguments);
        command
            .env_remove("MINIAGDA_GC_STRESS")
            .envs(is_stressed.then_some(("MINIAGDA_GC_STRESS", "1")));
        let rate = if is_stressed { STRESSED_STEPS_PER_SECOND } else { STEPS_PER_SECOND };
        let seconds = SPARE_SECONDS + steps / rate;
        let run = File::open(input).and_then(|input| finish(command.stdin(input), seconds));
        run.map_err(|error| Failure::io("cannot run the compiled program", &error))
    }
}

/// The output goes through a pipe, so that a full disk cannot pass for a difference.
fn finish(command: &mut Command, seconds: u64) -> io::Result<Run> {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    for (resource, most) in [(Resource::Cpu, seconds), (Resource::Core, 0)] {
        // This fails if the child has ended already, or has a lower limit.
        let limit = Rlimit { current: Some(most), maximum: Some(most) };
        let _ = prlimit(Some(Pid::from_child(&child)), resource, limit);
    }
    let mut output = Vec::new();
    let pipe = child.stdout.take().expect("it was asked for");
    pipe.take(OUTPUT_BYTES).read_to_end(&mut output)?;
    let rest = child.wait_with_output()?;
    let [output, errors] =
        [output, rest.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    Ok(Run { status: rest.status, output, errors })
}
