//! From the IR to an object file, through Cranelift.
//!
//! `analysis` looks at the whole program, `lower` and `helpers` write Cranelift's IR, and `object`
//! compiles that and adds the data. The layout of values is the runtime crate's.
//!
//! Each module uses only those before it in this order: `symbols`, `analysis`, `tables`, `emitter`,
//! `helpers`, `lower`, `unit`, `object`.

mod analysis;
mod emitter;
#[doc(hidden)]
pub mod fault;
mod helpers;
mod interface;
mod lower;
mod object;
mod symbols;
mod tables;
mod target;
mod unit;

use std::fmt;

use miniagdac_ir as ir;

/// The object file that the linker must be given after the program's own.
pub const RUNTIME_OBJECT: &[u8] = miniagdac_runtime::OBJECT;

/// What `cc` needs besides the two object files.
pub const LINKER_ARGUMENTS: &[&str] = &["-Wl,--gc-sections"];

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// A triple such as `aarch64-unknown-linux-gnu`. The default is this machine.
    pub target: Option<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Error {
    UnsupportedTarget(String),
    /// The program has more of something than objects have room for.
    TooMany {
        what: &'static str,
        limit: usize,
    },
    /// A bug in the compiler.
    Internal(String),
}

impl Error {
    fn internal(cause: impl fmt::Debug) -> Error {
        Error::Internal(format!("{cause:?}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::UnsupportedTarget(triple) => write!(
                formatter,
                "unsupported target `{triple}`: \
                 try x86_64-unknown-linux-gnu or aarch64-unknown-linux-gnu"
            ),
            Error::TooMany { what, limit } => {
                write!(formatter, "too many {what}: the limit is {limit}")
            }
            Error::Internal(cause) => write!(formatter, "a bug in the code generator: {cause}"),
        }
    }
}

impl std::error::Error for Error {}

/// An ELF object file that defines C's `main`. The same input gives the same bytes.
pub fn emit_object(program: &ir::Program, options: &Options) -> Result<Vec<u8>, Error> {
    let target = target::Target::new(options)?;
    object::write(unit::Unit::lower(program, &target)?, &target)
}

/// The program in Cranelift's text format.
pub fn emit_clif(program: &ir::Program, options: &Options) -> Result<String, Error> {
    let target = target::Target::new(options)?;
    let unit = unit::Unit::lower(program, &target)?;
    let listing = unit.pieces.iter().enumerate().map(|(number, piece)| match &piece.body {
        Some(body) => format!("; {}\n{}\n", piece.name, body.function),
        None => format!("; u0:{number} is the runtime's {}\n\n", piece.name),
    });
    Ok(format!("target {}\n\n{}", target.isa.triple().architecture, listing.collect::<String>()))
}
