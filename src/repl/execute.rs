//! Running an expression. It is compiled like any program, so it is as fast, it has the same limit on
//! its memory, and stopping it cannot harm the session.

use std::ffi::OsString;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::time::Duration;

use super::Repl;
use super::questions::Runnable;
use crate::failure::Failure;
use crate::pipeline::Pipeline;
use crate::scratch;

/// How soon an interrupt or the program's end is noticed.
const PAUSE: Duration = Duration::from_millis(1);

/// What any empty pipe takes without waiting.
const PIPE_ROOM: usize = 4096;

impl Repl<'_> {
    /// The result is the exit status, unless the program was stopped.
    pub(super) fn execute(
        &mut self,
        &Runnable { ref program, is_total }: &Runnable,
    ) -> Result<Option<i32>, Failure> {
        let Repl { arguments, reporter, .. } = *self;
        let executable = Pipeline { program, arguments, reporter, is_total }.executable()?;
        if self.is_interrupted() {
            return Ok(None);
        }
        let mut command = Command::new(format!("/proc/self/fd/{}", executable.as_raw_fd()));
        let words = &arguments.program_arguments;
        command.arg0("miniagdac").args(if program.has_effects() {
            words.clone()
        } else {
            runtime_options(words)
        });
        self.run_to_end(command).map_err(|error| Failure::io("cannot run the program", &error))
    }

    fn run_to_end(&mut self, mut command: Command) -> io::Result<Option<i32>> {
        let (mut unread, writer) = io::pipe()?;
        let mut writer = Some(writer).filter(|_| !self.input.is_terminal());
        if writer.is_some() {
            command.stdin(unread.try_clone()?);
        }
        let mut child = command.spawn()?;
        let fed = scratch::with_child(&mut child, |child| self.feed(child, &unread, &mut writer));
        if !matches!(child.try_wait(), Ok(Some(_))) {
            child.kill()?;
        }
        let status = child.wait()?;
        drop(writer);
        let mut bytes = Vec::new();
        unread.read_to_end(&mut bytes)?;
        self.input.put_back(&bytes);
        self.input.finish_line();
        fed.map(|()| status.code())
    }

    /// On a pipe, the program and the session read the same input. The program is offered one line
    /// at a time, so that its buffer does not swallow the entries after those that it asks for.
    fn feed(
        &mut self,
        child: &mut Child,
        unread: &PipeReader,
        writer: &mut Option<PipeWriter>,
    ) -> io::Result<()> {
        while child.try_wait()?.is_none() && !self.is_interrupted() {
            match writer {
                Some(pipe) if rustix::io::ioctl_fionread(unread)? == 0 => {
                    match self.input.part_of_line(PIPE_ROOM, PAUSE)? {
                        Some(bytes) => pipe.write_all(&bytes)?,
                        None => *writer = None,
                    }
                }
                _ => std::thread::sleep(PAUSE),
            }
        }
        Ok(())
    }
}

/// An expression without effects takes no arguments, but it does take these.
fn runtime_options(words: &[OsString]) -> Vec<OsString> {
    let (mut options, mut words) = (Vec::new(), words.iter());
    while let Some(word) = words.next() {
        match word.to_str().unwrap_or_default() {
            "--depth" | "--memory" => options.extend([word].into_iter().chain(words.next())),
            "--stats" => options.push(word),
            other if other.starts_with("--depth=") || other.starts_with("--memory=") => {
                options.push(word)
            }
            _ => {}
        }
    }
    options.into_iter().cloned().collect()
}
