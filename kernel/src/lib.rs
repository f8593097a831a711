//! The kernel: the checker that every module must pass.
//!
//! It is handed fully explicit [`syntax`], one block of declarations at a time, and infers nothing.
//! A block that it accepts is well typed and total, whatever the elaborator got wrong.
//!
//! # Why the rules hold
//!
//! Each rule stands above its function, with a reason that appeals to this reading:
//!
//! - A term means the untyped term that is left when its erased arguments are blanked out.
//! - A type means a set of such terms. `[x : A] -> B` is the intersection of the sets `B`.
//! - A size means an ordinal. If `F` applies a type's constructors once, then data at size `s` is
//!   the union of `F (D j)` over all `j < s`, and codata is their intersection.
//! - `#` is an ordinal so large that every such type has stopped changing.
//!
//! # Where to read
//!
//! Begin with `syntax` and `typing`. Then `data` and `functions` check the two kinds of block, with
//! `patterns`, `unification`, `coverage`, `sizes` and `termination`. Types are compared by
//! `conversion`, as the `value`s that `evaluation` makes of them.

mod budget;
mod checker;
mod conversion;
mod coverage;
mod data;
mod error;
mod evaluation;
mod functions;
mod occurrence;
mod patterns;
mod size_change;
mod sizes;
pub mod syntax;
mod termination;
mod typing;
mod unification;
mod value;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bumpalo::Bump;

use checker::Checker;
use data::Shape;
pub use error::{Call, Error, Fault, Flaw};
pub use functions::Modes;
use syntax::{
    Block, Constructor, ConstructorId, DataId, DataType, Function, FunctionId, Name, Term,
};

/// The declarations accepted so far. Its methods that take an id panic if it names none of them.
pub struct Kernel {
    budget: u64,
    interrupt: Arc<AtomicBool>,
    functions: Vec<Function>,
    /// One for each function.
    modes: Vec<Modes>,
    data_types: Vec<DataType>,
    /// One for each data type.
    formers: Vec<Former>,
    /// One for each constructor.
    constructors: Vec<(DataId, Shape)>,
    /// `_`, the name of what has none.
    wildcard: Name,
}

struct Former {
    ty: Rc<Term>,
    constructors: Range<u32>,
    numerals: Option<Numerals>,
}

/// The constructors that a type's numerals abbreviate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numerals {
    pub zero: ConstructorId,
    pub successor: ConstructorId,
}

impl Kernel {
    /// A few seconds' worth of steps.
    pub const DEFAULT_BUDGET: u64 = 100_000_000;

    /// Checking one block may take `budget` steps, 1 GiB of memory, and the caller's stack.
    pub fn new(budget: u64) -> Self {
        Kernel {
            budget,
            interrupt: Arc::default(),
            functions: Vec::new(),
            modes: Vec::new(),
            data_types: Vec::new(),
            formers: Vec::new(),
            constructors: Vec::new(),
            wildcard: "_".into(),
        }
    }

    /// While `interrupt` is set, the budget counts as spent.
    pub fn interrupted_by(self, interrupt: Arc<AtomicBool>) -> Self {
        Kernel { interrupt, ..self }
    }

    /// Keeps only the first so many functions and data types, which must have been all that there
    /// were at some time. No block refers to a later one, so the rest stays checked.
    pub fn truncate(&mut self, functions: usize, data_types: usize) {
        if let Some(first) = self.formers.get(data_types) {
            self.constructors.truncate(first.constructors.start as usize);
        }
        self.functions.truncate(functions);
        self.modes.truncate(functions);
        self.data_types.truncate(data_types);
        self.formers.truncate(data_types);
    }

    /// Adds the block if it obeys every rule, and otherwise changes nothing.
    pub fn check(&mut self, block: Block) -> Result<(), Error> {
        let arena = Bump::new();
        match block {
            Block::Functions(functions) => {
                let modes = Checker::new(self, &arena)
                    .run(|checker| checker.check_functions(&functions))?;
                self.modes.extend(modes);
                self.functions.extend(functions);
            }
            Block::Data(types) => {
                let formers: Vec<_> = types.iter().map(data::type_of_former).collect();
                let shapes = Checker::new(self, &arena)
                    .run(|checker| checker.check_data_types(&types, &formers))?;
                for ((data, former), shapes) in types.into_iter().zip(formers).zip(shapes) {
                    self.add_data_type(data, former, shapes);
                }
            }
        }
        Ok(())
    }

    fn add_data_type(&mut self, data: DataType, ty: Rc<Term>, shapes: Vec<Shape>) {
        let id = DataId(self.data_types.len() as u32);
        let first = self.constructors.len() as u32;
        let numerals = data::numerals(&data, first, &shapes);
        self.constructors.extend(shapes.into_iter().map(|shape| (id, shape)));
        let constructors = first..self.constructors.len() as u32;
        self.formers.push(Former { ty, constructors, numerals });
        self.data_types.push(data);
    }

    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    pub fn data_types(&self) -> &[DataType] {
        &self.data_types
    }

    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }

    pub fn modes(&self, id: FunctionId) -> &Modes {
        &self.modes[id.0 as usize]
    }

    pub fn data(&self, id: DataId) -> &DataType {
        &self.data_types[id.0 as usize]
    }

    pub fn constructor(&self, id: ConstructorId) -> &Constructor {
        let owner = self.owner(id);
        let first = self.formers[owner.0 as usize].constructors.start;
        &self.data(owner).constructors[(id.0 - first) as usize]
    }

    pub fn owner(&self, id: ConstructorId) -> DataId {
        self.constructors[id.0 as usize].0
    }

    pub fn constructors(&self, id: DataId) -> impl Iterator<Item = ConstructorId> + use<> {
        self.formers[id.0 as usize].constructors.clone().map(ConstructorId)
    }

    /// `None` also for an id that names no accepted type.
    pub fn numerals(&self, id: DataId) -> Option<Numerals> {
        self.formers.get(id.0 as usize)?.numerals
    }
}
