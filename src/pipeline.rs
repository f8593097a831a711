//! The stages after checking. Each method runs the ones before it.

use std::fs::File;

use miniagdac_backend as backend;
use miniagdac_erase::{self as erase, ir, optimize};
use miniagdac_frontend::core;
use miniagdac_frontend::diagnostic::Coded;

use crate::cli::Arguments;
use crate::failure::Failure;
use crate::link::link;
use crate::report::Reporter;
use crate::scratch::Scratch;

pub struct Pipeline<'a> {
    pub program: &'a core::Program,
    pub arguments: &'a Arguments,
    pub reporter: Reporter,
    /// The checker took nothing on trust, so no missing clause can be reached.
    pub is_total: bool,
}

/// Whether a program with these warnings takes nothing on trust.
pub fn is_total(warnings: &[Coded]) -> bool {
    warnings.iter().all(|it| it.code == "unreachable-clause")
}

impl Pipeline<'_> {
    fn strict(&self) -> ir::Program {
        let options = erase::Options { keep_erased: self.arguments.no_erase };
        self.reporter.time("erase", || erase::erase(self.program, &options))
    }

    /// The least that gives the program its meaning, which is also `-O0`.
    pub fn erased(&self) -> ir::Program {
        let mut program = self.strict();
        self.reporter.time("defer", || erase::defer(&mut program));
        program
    }

    pub fn optimized(&self) -> ir::Program {
        if self.arguments.level == 0 {
            return self.erased();
        }
        let options = optimize::Options {
            disabled: self.arguments.disable_pass.clone(),
            keep_erased: self.arguments.no_erase,
        };
        let mut program = self.strict();
        if self.is_total {
            optimize::assume_total(&mut program);
        }
        let report = self.reporter.time("optimize", || erase::optimize(&mut program, &options));
        if self.arguments.explain_arithmetic {
            self.reporter.explanation(&report.arithmetic.to_string());
        }
        program
    }

    pub fn clif(&self) -> Result<String, Failure> {
        self.generate(backend::emit_clif)
    }

    pub fn object(&self) -> Result<Vec<u8>, Failure> {
        self.generate(backend::emit_object)
    }

    fn generate<T>(
        &self,
        emit: fn(&ir::Program, &backend::Options) -> Result<T, backend::Error>,
    ) -> Result<T, Failure> {
        let program = self.optimized();
        let options = backend::Options { target: self.arguments.target.clone() };
        self.reporter.time("generate", || emit(&program, &options)).map_err(|error| match error {
            backend::Error::Internal(_) => panic!("{error}"),
            backend::Error::TooMany { .. } => Failure::past_limit(error.to_string()),
            backend::Error::UnsupportedTarget(_) => Failure::new(error.to_string()),
        })
    }

    /// The executable, open for reading. It no longer has a name.
    pub fn executable(&self) -> Result<File, Failure> {
        let object = self.object()?;
        let scratch = Scratch::new()?;
        let path = self.reporter.time("link", || link(&object, &scratch))?;
        File::open(path).map_err(|error| Failure::io("cannot open what the linker wrote", &error))
    }
}
