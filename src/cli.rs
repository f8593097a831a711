//! The flags. Their doc comments are the text of `--help`.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{ArgGroup, ColorChoice, CommandFactory, Parser, ValueEnum, ValueHint};
use miniagdac_erase::optimize::Pass;

use crate::output::Destination;
use crate::stdio;

const EXAMPLES: &str = "\
Examples:
  miniagdac primes.ma               Write the executable `primes`
  miniagdac --run primes.ma -- 10   Compile it, and run it on the argument 10
  miniagdac --check lib.ma app.ma   Check two files as one program

Exit status: 0 success; 1 the program is rejected, or --verify found a difference;
2 wrong usage, or a file or the linker failed.";

/// Compiles MiniAgda programs to native executables
#[derive(Parser, Debug)]
#[command(
    version,
    arg_required_else_help = true,
    args_override_self = true,
    override_usage = "miniagdac [OPTIONS] FILE... [-- PROGRAM ARGUMENTS]",
    after_help = EXAMPLES,
    group = ArgGroup::new("mode").args(["check", "run", "eval", "verify", "emit", "completions"])
        .args(["format", "format_check", "lsp", "repl"]),
)]
pub struct Arguments {
    /// The files of one program, in order, or its main module; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present_any = ["completions", "emit", "lsp", "repl"])]
    pub files: Vec<PathBuf>,

    /// Passed to the program under --run, --eval and --repl
    #[arg(last = true, value_name = "PROGRAM ARGUMENTS")]
    pub program_arguments: Vec<OsString>,

    /// Where the output goes [default: the last file's name without its ending]
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["check", "run", "eval", "verify", "completions"])]
    #[arg(conflicts_with_all = ["format", "format_check"])]
    pub output: Option<PathBuf>,

    /// Check only
    #[arg(long, help_heading = "Modes")]
    check: bool,

    /// Compile, run, and leave no file behind
    #[arg(long, help_heading = "Modes")]
    run: bool,

    /// Run in the reference evaluator, with nothing erased and no machine code
    #[arg(long, help_heading = "Modes")]
    eval: bool,

    /// Test that erasure and compilation preserve behaviour
    #[arg(long, help_heading = "Modes")]
    verify: bool,

    /// Stop at a stage, and print it or write the object file; `runtime` is the object to link that with
    #[arg(long, value_name = "STAGE", help_heading = "Modes")]
    emit: Option<Stage>,

    /// Lay out each FILE in the one style, in place; `-` goes to standard output
    #[arg(long, help_heading = "Modes")]
    format: bool,

    /// Name each FILE that --format would change, and exit with status 1 if there is one
    #[arg(long, help_heading = "Modes")]
    format_check: bool,

    /// Load the FILEs, if any, and then answer declarations and expressions as they are typed
    #[arg(long, conflicts_with = "output", help_heading = "Modes")]
    pub repl: bool,

    /// Be a language server, on standard input and output
    #[arg(long, conflicts_with_all = ["files", "output"], help_heading = "Modes")]
    pub lsp: bool,

    /// Some editors add this to --lsp
    #[arg(long, requires = "lsp", hide = true)]
    stdio: bool,

    /// Print a completion script for a shell
    #[arg(long, value_name = "SHELL", help_heading = "Modes")]
    pub completions: Option<clap_complete::Shell>,

    /// Put the library of numbers, booleans, lists and streams before the first file
    #[arg(long, help_heading = "Checking")]
    pub prelude: bool,

    /// Search this folder for imported modules, after the main file's; may be repeated
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Checking")]
    pub import_folders: Vec<PathBuf>,

    /// Make missing clauses, postulates, `trustme` and `impredicative` errors
    #[arg(long, help_heading = "Checking")]
    pub safe: bool,

    /// The evaluation steps that checking one declaration may take
    #[arg(long, value_name = "STEPS", help_heading = "Checking")]
    #[arg(default_value_t = miniagdac_frontend::Options::default().budget)]
    pub budget: u64,

    /// 0 keeps only what termination and laziness need; 1 optimises
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, help_heading = "Compiling")]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=1))]
    pub level: u8,

    /// Keep every parametric and size argument at run time
    #[arg(long, help_heading = "Compiling")]
    pub no_erase: bool,

    /// Switch off a pass of the optimiser; may be repeated
    #[arg(long, value_name = "PASS", value_delimiter = ',', help_heading = "Compiling")]
    #[arg(value_parser = pass_names(), hide_possible_values = true)]
    pub disable_pass: Vec<Pass>,

    /// Say which functions became machine arithmetic, and why the others did not
    #[arg(long, conflicts_with_all = ["eval", "verify"], help_heading = "Compiling")]
    pub explain_arithmetic: bool,

    /// The machine for --emit obj or clif, such as aarch64-unknown-linux-gnu
    #[arg(long, value_name = "TRIPLE", help_heading = "Compiling")]
    pub target: Option<String>,

    /// Compare only the definitions whose names start with this
    #[arg(long, value_name = "PREFIX", help_heading = "Verifying")]
    pub only: Option<String>,

    /// The seed of the sample arguments
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Verifying")]
    pub seed: u64,

    /// How many random inputs to try for each definition; more come from large numbers and numerals
    #[arg(long, value_name = "N", default_value_t = 20, help_heading = "Verifying")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    pub inputs: u16,

    /// The most evaluation steps for one input; an `eval let` gets 20 times as many
    #[arg(long, value_name = "STEPS", default_value_t = 300_000, help_heading = "Verifying")]
    pub steps: u64,

    /// How errors and warnings are written
    #[arg(long, value_name = "FORMAT", default_value = "human", help_heading = "Messages")]
    pub message_format: MessageFormat,

    /// When messages are coloured
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Messages")]
    pub color: ColorChoice,

    /// Report the time of each stage
    #[arg(long, help_heading = "Messages")]
    pub timings: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Build,
    Check,
    Run,
    Eval,
    Verify,
    Emit(Stage),
    Format,
    FormatCheck,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    Explicit,
    Core,
    Erased,
    #[value(alias = "optimised")]
    Optimized,
    Clif,
    Obj,
    Runtime,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Short,
    Json,
}

impl Arguments {
    /// Exits after `--help`, `--version` or wrong usage.
    pub fn from_command_line() -> Arguments {
        let arguments = Arguments::try_parse().unwrap_or_else(|message| exit_with(&message, 2));
        if let Some(conflict) = arguments.conflict() {
            exit_with(&Arguments::command().error(ErrorKind::ArgumentConflict, conflict), 2);
        }
        arguments
    }

    pub fn mode(&self) -> Mode {
        match self.emit {
            Some(stage) => Mode::Emit(stage),
            None if self.check => Mode::Check,
            None if self.run => Mode::Run,
            None if self.eval => Mode::Eval,
            None if self.verify => Mode::Verify,
            None if self.format => Mode::Format,
            None if self.format_check => Mode::FormatCheck,
            None => Mode::Build,
        }
    }

    pub fn options(&self) -> miniagdac_frontend::Options {
        miniagdac_frontend::Options { safe: self.safe, budget: self.budget }
    }

    fn conflict(&self) -> Option<&'static str> {
        let mode = self.mode();
        if mode == Mode::Emit(Stage::Runtime) && !self.files.is_empty() {
            Some("--emit runtime takes no FILE: the runtime is the same for every program")
        } else if self.emit.is_some_and(|stage| stage != Stage::Runtime) && self.files.is_empty() {
            Some("this stage needs a FILE")
        } else if self.target.is_some() && !matches!(mode, Mode::Emit(Stage::Obj | Stage::Clif)) {
            Some("--target needs --emit obj or --emit clif")
        } else if !self.program_arguments.is_empty()
            && !self.repl
            && !matches!(mode, Mode::Run | Mode::Eval)
        {
            Some("arguments after `--` go to the program, so they need --run or --eval")
        } else if self.explain_arithmetic
            && (self.level == 0
                || matches!(mode, Mode::Emit(Stage::Explicit | Stage::Core | Stage::Erased)))
        {
            Some("--explain-arithmetic needs the optimiser, which does not run with these flags")
        } else if self.files.iter().filter(|file| crate::input::is_stdin(file)).count() > 1 {
            Some("standard input can be read only once")
        } else {
            None
        }
    }
}

/// Shows help, the version or a usage error. Left to itself, clap would overlook a failed write.
pub fn exit_with(message: &clap::Error, status_if_unwritten: i32) -> ! {
    let is_terminal =
        if message.use_stderr() { io::stderr().is_terminal() } else { io::stdout().is_terminal() };
    if is_terminal {
        message.exit();
    } else if message.use_stderr() {
        stdio::write_error(&message.render().to_string());
    } else if let Err(failure) = Destination::Stdout.write(message.render().to_string().as_bytes())
    {
        stdio::write_error(&format!("error: {}\n", failure.message));
        std::process::exit(status_if_unwritten);
    }
    std::process::exit(message.exit_code())
}

fn pass_names() -> impl TypedValueParser<Value = Pass> {
    let names = Pass::ALL.iter().map(|pass| PossibleValue::new(pass.name()).help(pass.summary()));
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

pub fn completion_script(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "miniagdac", &mut script);
    match shell {
        // After the first word that `*::` describes, zsh takes every word for another such.
        clap_complete::Shell::Zsh => String::from_utf8_lossy(&script).replace("'*::", "'*:").into(),
        _ => script,
    }
}
