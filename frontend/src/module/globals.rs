//! The declarations of all modules so far.

use std::cell::OnceCell;
use std::rc::Rc;

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use miniagdac_kernel::syntax::{self as core, DataKind};

use super::evaluation::Value;
use super::standard::Standard;
use super::term::{Binder, Clause, Passing, Term};
use crate::source::Span;

// These also number what has failed to check, so they differ from the kernel's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(u32);
entity_impl!(FunctionId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataId(u32);
entity_impl!(DataId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId(u32);
entity_impl!(ConstructorId);

#[derive(Default)]
pub struct Globals {
    pub functions: PrimaryMap<FunctionId, Function>,
    pub data_types: PrimaryMap<DataId, DataType>,
    pub constructors: PrimaryMap<ConstructorId, Constructor>,
    pub standard: Standard,
}

/// How many there are of each.
#[derive(Clone, Copy)]
pub struct Counts {
    pub functions: usize,
    pub data_types: usize,
    constructors: usize,
}

pub struct Function {
    pub name: Rc<str>,
    pub span: Span,
    pub is_cofun: bool,
    pub ty: Rc<Term>,
    /// How many sizes `ty` refers to. While its block is checked, the slots follow those it binds.
    pub sizes: u32,
    /// Present once the kernel has accepted it. Until then it does not unfold.
    pub definition: Option<Definition>,
    pub accepted: Option<core::FunctionId>,
    pub has_failed: bool,
}

pub struct Definition {
    pub clauses: Rc<[Clause]>,
    /// The value of a function that takes only sizes, so that a stream is computed once.
    pub shared: OnceCell<Value>,
}

/// A stream that refers to itself is a cycle, which counting references would never free.
impl Drop for Definition {
    fn drop(&mut self) {
        self.shared.take().into_iter().for_each(Value::forget_reducts);
    }
}

pub struct DataType {
    pub name: Rc<str>,
    pub span: Span,
    pub kind: DataKind,
    /// The type of the type former, its size included.
    pub ty: Rc<Term>,
    /// For each parameter, whether it is `++`.
    pub positive: Vec<bool>,
    /// Whether the size is written after the parameters, as in the paper.
    pub has_visible_size: bool,
    pub constructors: Vec<ConstructorId>,
    pub number: Option<Number>,
    pub pair: Option<PairKind>,
    pub accepted: Option<core::DataId>,
}

impl DataType {
    /// The binders of its parameters and indices.
    pub fn arguments(&self) -> Vec<(Binder, Rc<Term>)> {
        self.ty.binders_of_terms()
    }

    pub fn is_sized(&self) -> bool {
        self.kind != DataKind::Data
    }

    pub fn is_codata(&self) -> bool {
        self.kind == DataKind::SizedCodata
    }
}

/// The constructors that the numerals of a type abbreviate.
#[derive(Clone, Copy)]
pub struct Number {
    pub zero: ConstructorId,
    pub successor: ConstructorId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PairKind {
    /// `A & B`
    Product,
    /// `(x : A) & B`, or `[x : A] & B`.
    Dependent { is_erased: bool },
}

pub struct Constructor {
    pub name: Rc<str>,
    pub span: Span,
    pub data: DataId,
    /// Other modules can neither build it nor match on it.
    pub is_private: bool,
    /// It lies under the parameters of `data`, and binds the size first.
    pub ty: Rc<Term>,
    /// Of its size, if it has one, and of its fields.
    pub arguments: Vec<Passing>,
    pub accepted: Option<core::ConstructorId>,
}

impl Constructor {
    pub fn fields(&self) -> Vec<(Binder, Rc<Term>)> {
        self.ty.binders_of_terms()
    }
}

impl Globals {
    pub fn counts(&self) -> Counts {
        let Globals { functions, data_types, constructors, .. } = self;
        Counts {
            functions: functions.len(),
            data_types: data_types.len(),
            constructors: constructors.len(),
        }
    }

    /// Whether nothing that `term` mentions has been forgotten.
    pub fn declares_all_of(&self, term: &Term) -> bool {
        let mut has_all = true;
        term.for_each(&mut |it| {
            has_all &= match it {
                Term::Function(id) => self.functions.is_valid(*id),
                Term::Data(id, _) | Term::Numeral(id, ..) => self.data_types.is_valid(*id),
                Term::Constructor(id) => self.constructors.is_valid(*id),
                _ => true,
            }
        });
        has_all
    }

    /// Forgets what has been declared since there were so many.
    pub fn truncate(&mut self, counts: Counts) {
        fn truncate<K: EntityRef, V>(map: &mut PrimaryMap<K, V>, count: usize) {
            let mut all = Vec::from(std::mem::take(map));
            all.truncate(count);
            *map = all.into();
        }
        truncate(&mut self.functions, counts.functions);
        truncate(&mut self.data_types, counts.data_types);
        truncate(&mut self.constructors, counts.constructors);
    }

    pub fn owner(&self, constructor: ConstructorId) -> &DataType {
        &self.data_types[self.constructors[constructor].data]
    }
}
