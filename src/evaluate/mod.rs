//! `--eval`: runs a program in the reference evaluator, behind the command line of an executable.

mod terminal;

use std::ffi::OsString;
use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches, Parser};
use miniagdac_frontend::core::Program;
use miniagdac_frontend::reference::{self, Invocation, Stop};
use miniagdac_runtime::effects::World;

use crate::failure::Failure;
use crate::report::Reporter;
use crate::{cli, effects, stdio};
use terminal::Terminal;

/// Runs the program in the reference evaluator
#[derive(Parser)]
#[command(
    name = "miniagdac --eval FILE... --",
    no_binary_name = true,
    args_override_self = true,
    allow_negative_numbers = true
)]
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

    /// List the first N commands of a program with effects, and touch no file
    #[arg(long, value_name = "N", hide = true)]
    rehearse: Option<u64>,

    /// Has no effect in the evaluator
    #[arg(long, value_name = "SIZE")]
    memory: Option<String>,
}

pub fn run(program: &Program, words: &[OsString], reporter: Reporter) -> Result<ExitCode, Failure> {
    let command = ProgramArguments::command().after_help(describe_arguments(program));
    let defaults = std::env::var_os("MINIAGDA_OPTIONS").unwrap_or_default();
    let defaults = defaults.to_string_lossy();
    let own = words.iter().filter(|_| !program.has_effects()).cloned();
    let matches =
        command.try_get_matches_from(defaults.split_whitespace().map(OsString::from).chain(own));
    let parsed = matches.and_then(|matches| ProgramArguments::from_arg_matches(&matches));
    let ProgramArguments { arguments, depth, lines, stats, rehearse, .. } =
        parsed.unwrap_or_else(|message| cli::exit_with(&message, 1));
    let (start, mut budget) = (Instant::now(), u64::MAX);
    let words = words.iter().map(|word| word.as_encoded_bytes().into()).collect();
    let mut world = World::new(Terminal::new(reporter), words, rehearse);
    let invocation = Invocation { arguments, depth, lines };
    let outcome =
        reference::run(program, &invocation, &mut world.system, &mut budget).and_then(|()| {
            if program.has_effects() {
                effects::evaluate(program, &mut world, &mut budget)
            } else {
                Ok(0)
            }
        });
    let written = world.system.finish();
    if stats {
        let (seconds, steps) = (start.elapsed().as_secs_f64(), u64::MAX - budget);
        stdio::write_error(&format!("time: {seconds:.3} s\nsteps: {steps}\n"));
    }
    written?;
    match outcome {
        Ok(status) => Ok(status.into()),
        Err(Stop::Closed) => Ok(ExitCode::SUCCESS),
        Err(Stop::BadInput(message)) => Err(Failure::new(message)),
        Err(stop) => {
            stdio::write_error(&format!("error: {stop}\n"));
            Ok(ExitCode::FAILURE)
        }
    }
}

fn describe_arguments(program: &Program) -> String {
    let parameters =
        program.main.iter().filter(|_| !program.has_effects()).flat_map(|main| &main.parameters);
    let given = parameters.filter(|parameter| parameter.binder.mode.is_kept());
    let lines: String = given.map(|it| format!("\n  <{}> : {}", it.binder.name, it.ty)).collect();
    if lines.is_empty() { lines } else { format!("The arguments of `main`:{lines}") }
}
