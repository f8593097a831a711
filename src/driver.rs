//! What each mode does, from reading the files to the exit status.

use std::process::ExitCode;
use std::rc::Rc;

use miniagdac_frontend::diagnostic::Diagnostic;

use crate::cli::{self, Arguments, Mode};
use crate::failure::Failure;
use crate::input::read_sources;
use crate::output::Destination;
use crate::report::Reporter;
use crate::timings::Timings;

pub fn run(arguments: &Arguments, reporter: Reporter) -> Result<ExitCode, Failure> {
    if let Some(shell) = arguments.completions {
        Destination::Stdout.write(&cli::completion_script(shell))?;
        return Ok(ExitCode::SUCCESS);
    }
    let timings = Timings { reporter: arguments.timings.then_some(reporter) };
    let sources = Rc::new(timings.time("read", || read_sources(arguments))?);
    Destination::choose(arguments)?;
    let options = miniagdac_frontend::Options { safe: arguments.safe, budget: arguments.budget };
    let checked = timings.time("check", || miniagdac_frontend::check(sources.clone(), &options));
    reporter.diagnostics(&checked.diagnostics, &sources);
    if checked.diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(ExitCode::FAILURE);
    }
    match arguments.mode() {
        Mode::Check => Ok(ExitCode::SUCCESS),
        _ => Err(Failure::new("only --check is connected so far")),
    }
}
