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
use std::sync::Arc;

use cli::Arguments;
use failure::Failure;
use report::Reporter;
use rustix::process::{Resource, getrlimit};

/// The checker allocates small nodes by the million, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = Arguments::from_command_line();
    let reporter = Reporter::new(&arguments);
    std::panic::set_hook(Box::new(move |panic| reporter.compiler_bug(&panic.to_string())));
    exit_instead_of_aborting();
    let run = || miniagdac_frontend::with_deep_stack(|| driver::run(&arguments, reporter));
    match check_address_space().and_then(|()| run()) {
        Ok(status) => status,
        Err(failure) => {
            reporter.failure(&failure);
            ExitCode::from(failure.status)
        }
    }
}

/// When memory runs out, Rust says so and aborts. That should not look like a crash.
fn exit_instead_of_aborting() {
    let always = Arc::new(true.into());
    let _ =
        signal_hook::flag::register_conditional_shutdown(signal_hook::consts::SIGABRT, 2, always);
}

fn check_address_space() -> Result<(), Failure> {
    if getrlimit(Resource::As).current.is_none_or(|bytes| bytes >= 2200 << 20) {
        return Ok(());
    }
    Err(Failure::new("the compiler needs 2200 MiB of address space")
        .note("it reserves that for its stack and heap, and uses only what the program needs")
        .help("raise the limit that `ulimit -v` sets"))
}
