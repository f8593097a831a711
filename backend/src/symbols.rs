//! The names of the code and the data in an object file, and how the code is called.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Signature};
use cranelift_codegen::isa::CallConv;
use miniagdac_ir::FunctionId;
use miniagdac_runtime::layout::REGISTER_ARGUMENTS;

/// A piece of machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Function(FunctionId),
    /// The code of the closures and suspensions that hold so many of a function's arguments.
    Entry(FunctionId, usize),
    Helper(Helper),
}

/// A piece of data. The order is that of declaration in the object file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Data {
    /// The registers and the scratch words.
    Registers,
    Constants,
    Statics,
    /// The record that the runtime starts from.
    Program,
}

/// The part of the runtime that [`crate::helpers`] generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Helper {
    Main,
    Enter,
    Request,
    Force,
    Chain,
    Recall,
    /// Applies any value to so many arguments, which fit in registers.
    Apply(usize),
    ApplyInRuntime,
    /// The code of a partial application that holds so many arguments.
    Resume(usize),
    ReadInput,
    /// The two functions that the runtime exports.
    Start,
    Serve,
}

impl Helper {
    /// C's `main`, and those that the runtime is told about.
    pub const ALWAYS_NEEDED: [Helper; 5] =
        [Helper::Main, Helper::Enter, Helper::Force, Helper::Recall, Helper::ReadInput];

    pub fn name(self) -> &'static str {
        match self {
            Helper::Main => "main",
            Helper::Enter => "miniagda_enter",
            Helper::Request => "miniagda_request",
            Helper::Force | Helper::Chain => "miniagda_force",
            Helper::Recall => "miniagda_recall",
            Helper::Apply(_) | Helper::ApplyInRuntime => "miniagda_apply",
            Helper::Resume(_) => "miniagda_resume",
            Helper::ReadInput => "miniagda_read_input",
            Helper::Start => "miniagda_start",
            Helper::Serve => "miniagda_serve",
        }
    }

    pub fn signature(self) -> Signature {
        match self {
            Helper::Main => signature_in(CallConv::SystemV, 2, 0),
            Helper::Enter => signature_in(CallConv::SystemV, 1, 1),
            Helper::Request => signature_in(CallConv::PreserveAll, 0, 0),
            Helper::Force | Helper::Recall | Helper::ReadInput => signature(1, 1),
            Helper::Chain => signature(2, 1),
            Helper::Apply(count) => signature(1 + count, 1),
            Helper::ApplyInRuntime | Helper::Resume(_) => signature(REGISTER_ARGUMENTS, 1),
            Helper::Start => signature_in(CallConv::SystemV, 3, 0),
            Helper::Serve => signature_in(CallConv::SystemV, 1, 0),
        }
    }

    pub fn is_imported(self) -> bool {
        matches!(self, Helper::Start | Helper::Serve)
    }
}

fn signature_in(convention: CallConv, parameters: usize, results: usize) -> Signature {
    let words = |count: usize| vec![AbiParam::new(I64); count.min(REGISTER_ARGUMENTS)];
    Signature { params: words(parameters), returns: words(results), call_conv: convention }
}

/// That of generated code.
pub fn signature(parameters: usize, results: usize) -> Signature {
    signature_in(CallConv::Tail, parameters, results)
}
