//! The machine to compile for, and Cranelift's settings.

use std::str::FromStr;

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{Aarch64Architecture, Architecture, BinaryFormat, Triple};

use crate::{Error, Options};

const SETTINGS: [(&str, &str); 8] = [
    // The IR arrives optimised, and Cranelift's own optimiser would hoist addresses and constants
    // over calls, into registers that every path must then save.
    ("opt_level", "none"),
    ("is_pic", "true"),
    // The heap pointer.
    ("enable_pinned_reg", "true"),
    // The collector walks them.
    ("preserve_frame_pointers", "true"),
    // The collector must take a code address for a small number.
    ("log2_min_function_alignment", "4"),
    ("enable_probestack", "true"),
    ("probestack_strategy", "inline"),
    ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
];

/// No optional processor feature is used, so that the output does not depend on where it is made.
pub struct Target {
    pub isa: OwnedTargetIsa,
}

impl Target {
    pub fn new(options: &Options) -> Result<Target, Error> {
        let name = options.target.clone().unwrap_or_else(|| Triple::host().to_string());
        let triple = parse(&name).ok_or(Error::UnsupportedTarget(name))?;
        let mut flags = settings::builder();
        for (name, value) in SETTINGS {
            flags.set(name, value).map_err(Error::internal)?;
        }
        let builder = isa::lookup(triple).map_err(Error::internal)?;
        Ok(Target { isa: builder.finish(settings::Flags::new(flags)).map_err(Error::internal)? })
    }
}

fn parse(name: &str) -> Option<Triple> {
    let mut triple = Triple::from_str(&name.to_lowercase().replace("x86-64", "x86_64")).ok()?;
    if triple.binary_format == BinaryFormat::Unknown {
        triple.binary_format = BinaryFormat::Elf;
    }
    let architectures = [Architecture::X86_64, Architecture::Aarch64(Aarch64Architecture::Aarch64)];
    let is_supported = architectures.contains(&triple.architecture)
        && triple.binary_format == BinaryFormat::Elf
        && triple.pointer_width().is_ok_and(|width| width.bits() == 64);
    is_supported.then_some(triple)
}
