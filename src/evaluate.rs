//! `--eval`: runs a program in the reference evaluator, behind the command line of an executable.

use std::ffi::OsString;
use std::fmt;
use std::io::{self, BufRead, BufWriter, StdoutLock, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{CommandFactory, FromArgMatches, Parser};
use miniagdac_frontend::core::Program;
use miniagdac_frontend::reference::{self, Console, Invocation, Stop};
use miniagdac_runtime::lines::{Lines, Next};

use crate::failure::Failure;
use crate::output::ignore_closed_pipe;

/// A reader sees a slow stream's lines about as they appear, and a fast one is written in blocks.
const FLUSH_INTERVAL: Duration = Duration::from_millis(1);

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

pub fn run(program: &Program, words: &[OsString]) -> Result<ExitCode, Failure> {
    let command = ProgramArguments::command().after_help(describe_arguments(program));
    let parsed = ProgramArguments::from_arg_matches(&command.get_matches_from(words));
    let ProgramArguments { arguments, depth, lines, stats, .. } =
        parsed.unwrap_or_else(|it| it.exit());
    let start = Instant::now();
    let output = BufWriter::new(io::stdout().lock());
    let mut console = Terminal { input: Lines::default(), output, flushed: start, error: None };
    let mut budget = u64::MAX;
    let outcome =
        reference::run(program, &Invocation { arguments, depth, lines }, &mut console, &mut budget);
    ignore_closed_pipe(console.error.map_or_else(|| console.output.flush(), Err))?;
    if stats {
        eprintln!("time: {:.3} s\nsteps: {}", start.elapsed().as_secs_f64(), u64::MAX - budget);
    }
    match outcome {
        Ok(()) | Err(Stop::Closed) => Ok(ExitCode::SUCCESS),
        Err(Stop::BadInput(message)) => Err(Failure::new(message)),
        Err(stop) => {
            eprintln!("error: {stop}");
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

struct Terminal {
    input: Lines,
    output: BufWriter<StdoutLock<'static>>,
    flushed: Instant,
    error: Option<io::Error>,
}

impl Terminal {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.write_all(text.as_bytes())?;
        if text.ends_with('\n') && self.flushed.elapsed() >= FLUSH_INTERVAL {
            self.flushed = Instant::now();
            self.output.flush()?;
        }
        Ok(())
    }
}

impl fmt::Write for Terminal {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.write(text).map_err(|error| {
            self.error = Some(error);
            fmt::Error
        })
    }
}

impl Console for Terminal {
    fn read_line(&mut self) -> Option<(u64, String)> {
        loop {
            match self.input.next_line() {
                Next::Line(line) => return Some((self.input.number, line)),
                Next::End => return None,
                Next::NeedsInput => {}
            }
            // Whoever writes the input may be waiting for the output. A failure shows at the next write.
            let _ = self.output.flush();
            let mut stdin = io::stdin().lock();
            let bytes = stdin.fill_buf().unwrap_or_default();
            let count = bytes.len();
            self.input.feed(bytes);
            stdin.consume(count);
        }
    }
}
