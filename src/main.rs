//! The command line of miniagdac. All file and process I/O of the compiler lives in this package.

mod cli;
mod decode;
mod driver;
mod evaluate;
mod failure;
mod input;
mod link;
mod output;
mod pipeline;
mod report;
mod scratch;
mod verify;

use std::process::ExitCode;

use cli::Arguments;
use report::Reporter;

/// The checker allocates small nodes by the million, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    let reporter = Reporter::new(&arguments);
    std::panic::set_hook(Box::new(move |panic| reporter.compiler_bug(&panic.to_string())));
    match miniagdac_frontend::with_deep_stack(|| driver::run(&arguments, reporter)) {
        Ok(status) => status,
        Err(failure) => {
            reporter.failure(&failure);
            ExitCode::from(failure.status)
        }
    }
}
