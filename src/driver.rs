//! What each mode does, from reading the files to the exit status.

use std::io::Read;
use std::mem::ManuallyDrop;
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};
use std::rc::Rc;

use miniagdac_frontend::diagnostic::{Coded, Diagnostic};
use miniagdac_frontend::source::{FileId, Span};
use miniagdac_frontend::{Analysis, Request, core};

use crate::cli::{self, Arguments, Mode, Stage};
use crate::evaluate;
use crate::failure::Failure;
use crate::input::read_sources;
use crate::output::Destination;
use crate::pipeline::{Pipeline, is_total};
use crate::report::Reporter;
use crate::verify::{self, verify};

pub fn run(arguments: &Arguments, reporter: Reporter) -> Result<ExitCode, Failure> {
    if let Some(shell) = arguments.completions {
        Destination::Stdout.write(&cli::completion_script(shell))?;
        return Ok(ExitCode::SUCCESS);
    }
    if arguments.mode() == Mode::Emit(Stage::Runtime) {
        Destination::choose(arguments)?.write(miniagdac_backend::RUNTIME_OBJECT)?;
        return Ok(ExitCode::SUCCESS);
    }
    if arguments.lsp {
        return crate::lsp::run(arguments);
    }
    if arguments.repl {
        return crate::repl::run(arguments, reporter);
    }
    if let Mode::Format | Mode::FormatCheck = arguments.mode() {
        return Ok(crate::format::run(arguments, reporter));
    }
    let (sources, imports) = reporter.time("read", || read_sources(arguments))?;
    let (main, _) = sources.files().last().expect("this mode takes a file");
    let destination = Destination::choose(arguments)?;
    let mut request = Request::new(arguments.options());
    request.imports = Some(imports);
    request.wants_explicit = arguments.mode() == Mode::Emit(Stage::Explicit);
    let Analysis { sources, explicit, program, diagnostics, .. } =
        reporter.time("check", || miniagdac_frontend::analyze(Rc::new(sources), &request));
    reporter.diagnostics(&diagnostics, &sources);
    let Some(program) = program else { return Ok(ExitCode::FAILURE) };
    // The process is about to end, which frees a large program much faster.
    let program = &mut *ManuallyDrop::new(program);
    if matches!(arguments.mode(), Mode::Build | Mode::Run | Mode::Eval | Mode::Emit(Stage::Obj)) {
        reporter.diagnostics(does_nothing(program, main).as_slice(), &sources);
    }
    let is_total = is_total(&diagnostics);
    let pipeline = Pipeline { program, arguments, reporter, is_total };
    match arguments.mode() {
        Mode::Check if arguments.explain_arithmetic => drop(pipeline.optimized()),
        Mode::Check => {}
        Mode::Format | Mode::FormatCheck => unreachable!("it checks no program"),
        Mode::Build => destination.write(&build(&pipeline)?)?,
        Mode::Emit(Stage::Explicit) => {
            destination.write(explicit.ok_or_else(not_a_module)?.as_bytes())?
        }
        Mode::Emit(stage) => destination.write(&emit(&pipeline, stage)?)?,
        Mode::Run => return become_program(&pipeline),
        Mode::Eval => return evaluate::run(program, &arguments.program_arguments, reporter),
        Mode::Verify => {
            let options = verify::Options { is_total, ..arguments.into() };
            let report = verify(std::mem::take(program), &options)?;
            destination.write(report.to_string().as_bytes())?;
            return Ok(ExitCode::from(u8::from(report.has_difference())));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn does_nothing(program: &core::Program, file: FileId) -> Option<Coded> {
    let diagnostic = Diagnostic {
        help: Some("define `main`, or mark a definition with `eval`; or use --check".to_owned()),
        ..Diagnostic::warning(Span { file, start: 0, end: 0 }, "this program does nothing")
    };
    let is_idle = program.main.is_none() && program.evals.is_empty();
    is_idle.then_some(Coded::new("does-nothing", diagnostic))
}

fn not_a_module() -> Failure {
    Failure::new("--emit explicit needs a module, whose first word is `module` or `import`")
        .help("`--emit core` prints a classic program as it was checked")
}

fn build(pipeline: &Pipeline) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = pipeline.executable()?.read_to_end(&mut bytes);
    read.map_err(|error| Failure::io("cannot read what the linker wrote", &error))?;
    Ok(bytes)
}

fn emit(pipeline: &Pipeline, stage: Stage) -> Result<Vec<u8>, Failure> {
    Ok(match stage {
        Stage::Core => pipeline.program.to_string().into_bytes(),
        Stage::Erased => pipeline.erased().to_string().into_bytes(),
        Stage::Optimized => pipeline.optimized().to_string().into_bytes(),
        Stage::Clif => pipeline.clif()?.into_bytes(),
        Stage::Obj => pipeline.object()?,
        Stage::Explicit | Stage::Runtime => unreachable!("it does not come from the pipeline"),
    })
}

/// Replaces this process, so that signals and the exit status need no passing on. The executable
/// is started through its descriptor, since its folder is gone.
fn become_program(pipeline: &Pipeline) -> Result<ExitCode, Failure> {
    let Arguments { files, program_arguments, .. } = pipeline.arguments;
    let executable = pipeline.executable()?;
    crate::stdio::pass_on_as_found();
    let error = Command::new(format!("/proc/self/fd/{}", executable.as_raw_fd()))
        .arg0(crate::output::stem(files).unwrap_or("program".as_ref()))
        .args(program_arguments)
        .exec();
    Err(Failure::io("cannot start the program", &error)
        .help("--run needs /proc, and a TMPDIR from which programs may be run; or compile with -o"))
}
