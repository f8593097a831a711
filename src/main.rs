//! The command line of miniagdac. All file and process I/O of the compiler lives in this package.

mod cli;
mod decode;
mod driver;
mod effects;
mod evaluate;
mod failure;
mod format;
mod input;
mod limits;
mod link;
mod lsp;
mod output;
mod pipeline;
mod repl;
mod report;
mod scratch;
mod stdio;
mod verify;

use std::process::ExitCode;

use cli::Arguments;
use mimalloc::MiMalloc;
use miniagdac_runtime::ExitWhenRefused;
use report::Reporter;

/// The checker allocates small nodes by the million, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: ExitWhenRefused<MiMalloc> = ExitWhenRefused(MiMalloc);

fn main() -> ExitCode {
    limits::catch_signals();
    let arguments = Arguments::from_command_line();
    let reporter = Reporter::new(&arguments);
    std::panic::set_hook(Box::new(move |panic| match limits::refused_stack(panic) {
        Some(failure) => {
            reporter.failure(&failure);
            std::process::exit(failure.status.into())
        }
        None => reporter.compiler_bug(&panic.to_string()),
    }));
    let run = || miniagdac_frontend::with_deep_stack(|| driver::run(&arguments, reporter));
    match limits::check_address_space().and_then(|()| run()) {
        Ok(status) => status,
        Err(failure) => {
            reporter.failure(&failure);
            ExitCode::from(failure.status)
        }
    }
}
