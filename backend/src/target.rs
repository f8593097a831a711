//! The machine to compile for, and Cranelift's settings.

use std::str::FromStr;

use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{Aarch64Architecture, Architecture, BinaryFormat, CallingConvention, Triple};

use crate::{Error, Options};

const SETTINGS: [(&str, &str); 8] = [
    // The IR arrives optimised, and Cranelift's own optimiser would hoist addresses and constants
    // over calls, into registers that every path must then save.
    ("opt_level", "none"),
    // Every symbol is near, so its address is relative all the same, and skips the offset table.
    ("is_pic", "false"),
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

/// In instructions. The better register allocator can take time quadratic in their number.
const HUGE_FUNCTION: usize = 40_000;

/// No optional processor feature is used, so that the output does not depend on where it is made.
pub struct Target {
    pub isa: OwnedTargetIsa,
    /// The same, with a register allocator that takes linear time.
    quick_isa: OwnedTargetIsa,
}

impl Target {
    pub fn new(options: &Options) -> Result<Target, Error> {
        let name = options.target.clone().unwrap_or_else(|| Triple::host().to_string());
        let triple = parse(&name).ok_or(Error::UnsupportedTarget(name))?;
        Ok(Target {
            isa: build(&triple, "backtracking")?,
            quick_isa: build(&triple, "single_pass")?,
        })
    }

    pub fn isa_for(&self, function: &Function) -> &dyn TargetIsa {
        if function.dfg.num_insts() > HUGE_FUNCTION { &*self.quick_isa } else { &*self.isa }
    }
}

fn build(triple: &Triple, allocator: &str) -> Result<OwnedTargetIsa, Error> {
    let mut flags = settings::builder();
    for (name, value) in SETTINGS.into_iter().chain([("regalloc_algorithm", allocator)]) {
        flags.set(name, value).map_err(Error::internal)?;
    }
    let builder = isa::lookup(triple.clone()).map_err(Error::internal)?;
    builder.finish(settings::Flags::new(flags)).map_err(Error::internal)
}

fn parse(name: &str) -> Option<Triple> {
    let mut triple = Triple::from_str(&name.to_lowercase().replace("x86-64", "x86_64")).ok()?;
    if triple.binary_format == BinaryFormat::Unknown {
        triple.binary_format = BinaryFormat::Elf;
    }
    let architectures = [Architecture::X86_64, Architecture::Aarch64(Aarch64Architecture::Aarch64)];
    let is_supported = architectures.contains(&triple.architecture)
        && triple.binary_format == BinaryFormat::Elf
        && follows_system_v(&triple)
        && triple.pointer_width().is_ok_and(|width| width.bits() == 64);
    is_supported.then_some(triple)
}

/// Generated code calls the runtime, and describes its frames, as System V does. A triple that names
/// no system has no convention of its own.
fn follows_system_v(triple: &Triple) -> bool {
    matches!(triple.default_calling_convention(), Ok(CallingConvention::SystemV) | Err(()))
        && !triple.operating_system.is_like_darwin()
}
