//! Building and running executables that may be miscompiled.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};

use miniagdac_erase::ir;
use rustix::process::{Pid, Resource, Rlimit, prlimit};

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
        let input = self.scratch.write("input", input.as_bytes())?;
        let mut command = Command::new(&self.path);
        command.args(["--depth", &DEPTH.to_string(), "--memory", "2G"]).args(arguments);
        command
            .env_remove("MINIAGDA_GC_STRESS")
            .envs(is_stressed.then_some(("MINIAGDA_GC_STRESS", "1")));
        let rate = if is_stressed { STRESSED_STEPS_PER_SECOND } else { STEPS_PER_SECOND };
        let seconds = SPARE_SECONDS + steps / rate;
        let run = File::open(input).and_then(|input| self.finish(command.stdin(input), seconds));
        run.map_err(|error| Failure::io("cannot run the compiled program", &error))
    }

    fn finish(&self, command: &mut Command, seconds: u64) -> io::Result<Run> {
        let [output, errors] = ["output", "errors"].map(|name| self.scratch.path(name));
        let mut child =
            command.stdout(File::create(&output)?).stderr(File::create(&errors)?).spawn()?;
        for (resource, most) in
            [(Resource::Cpu, seconds), (Resource::Fsize, OUTPUT_BYTES), (Resource::Core, 0)]
        {
            // This fails if the child has ended already, or has a lower limit.
            let limit = Rlimit { current: Some(most), maximum: Some(most) };
            let _ = prlimit(Some(Pid::from_child(&child)), resource, limit);
        }
        let status = child.wait()?;
        let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(Run { status, output: text(output)?, errors: text(errors)? })
    }
}
