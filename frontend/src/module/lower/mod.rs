//! From the declarations that the kernel has accepted to the program that the later stages see.
//!
//! ```text
//! cofun fibs : [i : Size] -> Stream Nat i              let fibs : Stream Nat
//! { fibs ($ j) = next j 0 (rest j (fibs j)) }    ==>     = case # { $j -> next 0 (rest fibs) }
//! ```
//!
//! Every mode is the one that the kernel checked. Sizes go altogether, so none can change what is
//! shared, in any way of running the program. Of `($ j)` and `case i` only the delay is left.

mod data;
mod entries;
mod machine;
mod matching;
mod standard;
mod strings;
mod term;

use std::rc::Rc;

use miniagdac_kernel::syntax::{DataId, FunctionId, Position};
use miniagdac_kernel::{Kernel, Modes};
use rustc_hash::FxHashSet;

use crate::core::{self, Program};
use crate::diagnostic::Coded;
use crate::source::{Sources, Span};

pub use entries::{Entry, Outcome, Outline};

/// A checked program. Its declarations keep their numbers when they are lowered.
pub struct Accepted<'a> {
    pub kernel: &'a Kernel,
    /// By position.
    pub spans: &'a [Span],
    /// The data types that stand for `A & B` and for `(x : A) & B`.
    pub pairs: &'a FxHashSet<DataId>,
    pub evals: &'a [Entry],
    pub main: Option<&'a Entry>,
}

/// The program is whole only if no diagnostic is an error.
pub fn lower(accepted: &Accepted, sources: Rc<Sources>, budget: u64) -> (Program, Vec<Coded>) {
    let kernel = accepted.kernel;
    let mut lowering = Lowering {
        accepted,
        program: Program { sources, ..Program::default() },
        delay_takers: Vec::new(),
        modes: &Modes::default(),
        levels: Vec::new(),
        depth: 0,
        budget,
        errors: Vec::new(),
    };
    let functions = (0..kernel.functions().len() as u32).map(FunctionId);
    let takes_delay =
        |id| matching::takes_delay(kernel, id) && !lowering.is_bind(kernel.function(id));
    lowering.delay_takers = functions.clone().map(takes_delay).collect();
    (0..kernel.data_types().len() as u32).for_each(|id| lowering.data_type(DataId(id)));
    lowering.add_bound();
    functions.for_each(|id| lowering.function(id));
    if lowering.errors.is_empty() {
        lowering.entries();
    }
    (lowering.program, lowering.errors)
}

struct Lowering<'a> {
    accepted: &'a Accepted<'a>,
    program: Program,
    /// For each function, whether [`matching::takes_delay`].
    delay_takers: Vec<bool>,
    /// Those of the function being lowered.
    modes: &'a Modes,
    /// For each of the kernel's variables in scope, how many of the program's are bound outside it.
    levels: Vec<u32>,
    /// How many of the program's variables are in scope.
    depth: u32,
    budget: u64,
    errors: Vec<Coded>,
}

impl Lowering<'_> {
    fn span(&self, position: Position) -> Span {
        self.accepted.spans.get(position.0 as usize).copied().unwrap_or_default()
    }

    /// Forgets afterwards what `lower` binds.
    fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (bound, depth) = (self.levels.len(), self.depth);
        let result = lower(self);
        self.levels.truncate(bound);
        self.depth = depth;
        result
    }

    fn bind_term(&mut self) {
        self.levels.push(self.depth);
        self.depth += 1;
    }

    /// No lowered term refers to a size, so its level is never read.
    fn bind_size(&mut self) {
        self.levels.push(self.depth);
    }

    fn variable(&self, level: u32) -> Rc<core::Term> {
        Rc::new(core::Term::Variable(core::Index(self.depth - 1 - level)))
    }
}
