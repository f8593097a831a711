//! `--eval`: runs a program in the reference evaluator, behind the command line of an executable.

mod terminal;

use std::ffi::OsString;
use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches, Parser};
use miniagdac_frontend::core::Program;
use miniagdac_frontend::reference::{self, Invocation, Stop};

use crate::failure::Failure;
use crate::report::Reporter;
use crate::{cli, stdio};
use terminal::Terminal;

/// Runs the program in the reference evaluator
#[derive(Parser)]
#[command(name = "miniagdac --eval FILE... --", no_binary_name = true, args_override_self = true)]
struct ProgramArguments {
    /// Written as values are shown, or `-` for a list or a stream on standard input
    arguments: Vec<String>,

    /// Show coinductive and delayed values to N nested levels
    #[arg(long, value_name = "N", default_value_t = 10)]
    depth: u64,

    /// Print a list or a stream one element a line, as the elements appear
    #[arg(long)]
    lines: bool,

    /// Report time and evaluation steps on standard error
    #[arg(long)]
    stats: bool,

    /// Has no effect in the evaluator
    #[arg(long, value_name = "SIZE")]
    memory: Option<String>,
}

pub fn run(program: &Program, words: &[OsString], reporter: Reporter) -> Result<ExitCode, Failure> {
    let command = ProgramArguments::command().after_help(describe_arguments(program));
    let matches = command.try_get_matches_from(words);
    let parsed = matches.and_then(|matches| ProgramArguments::from_arg_matches(&matches));
    let ProgramArguments { arguments, depth, lines, stats, .. } =
        parsed.unwrap_or_else(|message| cli::exit_with(&message));
    let (start, mut terminal, mut budget) = (Instant::now(), Terminal::new(reporter), u64::MAX);
    let outcome = reference::run(
        program,
        &Invocation { arguments, depth, lines },
        &mut terminal,
        &mut budget,
    );
    let written = terminal.finish();
    if stats {
        let (seconds, steps) = (start.elapsed().as_secs_f64(), u64::MAX - budget);
        stdio::write_error(&format!("time: {seconds:.3} s\nsteps: {steps}\n"));
    }
    written?;
    match outcome {
        Ok(()) | Err(Stop::Closed) => Ok(ExitCode::SUCCESS),
        Err(Stop::BadInput(message)) => Err(Failure::new(message)),
        Err(stop) => {
            stdio::write_error(&format!("error: {stop}\n"));
            Ok(ExitCode::FAILURE)
        }
    }
}

fn describe_arguments(program: &Program) -> String {
    let parameters = program.main.iter().flat_map(|main| &main.parameters);
    let given = parameters.filter(|parameter| parameter.binder.mode.is_kept());
    let lines: String = given.map(|it| format!("\n  <{}> : {}", it.binder.name, it.ty)).collect();
    if lines.is_empty() { lines } else { format!("The arguments of `main`:{lines}") }
}
