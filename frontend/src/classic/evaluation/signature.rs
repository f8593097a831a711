//! What the checker knows of each declaration, beyond what the checked program records.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Semantics;
use super::caveats::Risk;
use super::value::{Kind, Value};
use crate::classic::Global;
use crate::core::{
    Body, Constructor, ConstructorId, DataId, DataType, Function, FunctionId, Pattern, Polarity,
    Term,
};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FunctionState {
    /// Its block is being checked, so it may not terminate and does not unfold.
    Declared,
    Defined,
    /// Its body has an error.
    Broken,
}

pub struct FunctionFacts {
    pub state: FunctionState,
    pub ty: Value,
    /// The one node for the bare name, so that a constant is reduced once.
    pub value: Value,
    /// The positions of the size arguments for which its body relies on `i < $i`.
    pub finite_parameters: Vec<(usize, Risk)>,
}

#[derive(Clone)]
pub struct DataFacts {
    pub ty: Value,
    /// The one node for the bare name.
    pub head: Value,
    pub by_name: FxHashMap<Rc<str>, ConstructorId>,
    pub parameter_count: usize,
    /// One for each parameter and index.
    pub polarities: Vec<Polarity>,
    /// Declared `sized`: the first index is the size.
    pub is_sized: bool,
    /// Whether its constructors are all there. Until then it is neither empty nor a record.
    pub is_complete: bool,
    /// Every constructor is projectable, and every target is a pattern.
    pub is_record_like: bool,
    /// No constructor holds a function, or anything that could hide one.
    pub is_first_order: bool,
    /// No recursive occurrence lies in a function or in codata, so every value has a finite height.
    pub is_finitely_branching: bool,
    /// Some kept argument may be a size or a type.
    pub may_hold_types: bool,
    /// A value holds finitely many values, erased ones too, whose types can vary with a size.
    pub is_finitary: bool,
    /// No value relies on an erased witness, which could differ from one size to the next.
    pub is_witness_free: bool,
    /// A sized type that is the same at all sizes from one below `#` on.
    pub is_stationary: bool,
    /// It is not declared `sized`, but is continuous in its first index just as if it were.
    pub is_like_sized: bool,
    /// Apart from data of the same kind, its values hold only members of its parameters.
    pub holds_only_parameters: bool,
}

impl DataFacts {
    /// What is safe to assume of a type whose constructors have not been looked at.
    pub fn unexamined(ty: Value, parameter_count: usize, polarities: Vec<Polarity>) -> DataFacts {
        DataFacts {
            ty,
            head: Value::new(Kind::Unknown),
            by_name: Default::default(),
            parameter_count,
            polarities,
            is_sized: false,
            is_complete: false,
            is_record_like: false,
            is_first_order: false,
            is_finitely_branching: false,
            may_hold_types: true,
            is_finitary: false,
            is_witness_free: false,
            is_stationary: false,
            is_like_sized: false,
            holds_only_parameters: false,
        }
    }
}

pub struct ConstructorFacts {
    /// Its name, where it is declared.
    pub span: Span,
    /// How many binders of its type come before its arguments.
    pub parameter_count: usize,
    /// What its data type's parameters must match to give the values of those binders.
    pub parameter_patterns: Option<Vec<Pattern>>,
    pub arguments: Vec<ArgumentFacts>,
    /// An argument's type mentions a member of its block.
    pub is_recursive: bool,
    pub is_projectable: bool,
}

#[derive(Clone, Copy, Default)]
pub struct ArgumentFacts {
    /// It occurs in the target where the language counts it as forced, and so is erased. That is no
    /// more than a reason to erase it.
    pub is_forced: bool,
    /// Equal types make it equal: it is an index, or lies under kept arguments of constructors.
    pub is_determined: bool,
    /// It is erased, and larger than its data type.
    pub is_large: bool,
    /// Its type may be one that a constructor hides, and so may contain its own data type.
    pub is_impredicative: bool,
    pub is_size: bool,
    /// Its type depends on an erased type that the target does not force.
    pub has_hidden_type: bool,
}

impl Semantics {
    pub fn function(&self, id: FunctionId) -> &FunctionFacts {
        &self.functions[id]
    }

    pub fn function_mut(&mut self, id: FunctionId) -> &mut FunctionFacts {
        &mut self.functions[id]
    }

    pub fn data(&self, id: DataId) -> &DataFacts {
        &self.data_types[id]
    }

    pub fn declared_type(&self, global: Global) -> Rc<Term> {
        match global {
            Global::Function(id) => self.program[id].ty.clone(),
            Global::Data(id) => self.program[id].ty.clone(),
        }
    }

    pub fn data_head(&self, id: DataId) -> Value {
        self.data(id).head.clone()
    }

    pub fn data_mut(&mut self, id: DataId) -> &mut DataFacts {
        &mut self.data_types[id]
    }

    pub fn constructor(&self, id: ConstructorId) -> &ConstructorFacts {
        &self.constructors[id]
    }

    pub fn constructor_mut(&mut self, id: ConstructorId) -> &mut ConstructorFacts {
        &mut self.constructors[id]
    }

    pub fn declare_function(&mut self, function: Function) -> FunctionId {
        let id = self.functions.next_key();
        let ty = Value::new(Kind::Suspended(Default::default(), function.ty.clone()));
        let value = Value::new(Kind::Function(id));
        self.functions.push(FunctionFacts {
            state: FunctionState::Declared,
            ty,
            value,
            finite_parameters: Vec::new(),
        });
        self.program.functions.push(function);
        id
    }

    /// Gives a function its body, or marks it as broken.
    pub fn define_function(&mut self, id: FunctionId, body: Option<Body>) {
        let state = if body.is_some() { FunctionState::Defined } else { FunctionState::Broken };
        self.functions[id].state = state;
        if let Some(body) = body {
            self.program[id].body = body;
        }
        self.next_epoch();
    }

    pub fn declare_data(&mut self, data: DataType, facts: DataFacts) -> DataId {
        self.program.data_types.push(data);
        let head = Value::new(Kind::Data(self.data_types.next_key(), facts.polarities.len()));
        self.data_types.push(DataFacts { head, ..facts })
    }

    pub fn declare_constructor(&mut self, constructor: Constructor, facts: ConstructorFacts) {
        let id = self.constructors.push(facts);
        self.program[constructor.data].constructors.push(id);
        self.data_mut(constructor.data).by_name.insert(constructor.name.clone(), id);
        self.program.constructors.push(constructor);
    }

    /// Whether the argument of `id` at `position` exists at run time.
    pub fn is_kept(&self, id: ConstructorId, position: usize) -> bool {
        self.program[id].arguments[position].mode.is_kept()
    }

    /// Those of the `parts`, one for each argument of `id`, that exist at run time.
    pub fn kept<T>(&self, id: ConstructorId, parts: impl IntoIterator<Item = T>) -> Vec<T> {
        let parts = self.program[id].arguments.iter().zip(parts);
        parts.filter(|(binder, _)| binder.mode.is_kept()).map(|(_, part)| part).collect()
    }

    pub fn is_sized_codata(&self, id: DataId) -> bool {
        self.data(id).is_sized && self.program[id].is_coinductive
    }

    /// A data type declared without constructors. Sized codata has a member at the size 0 anyway.
    pub fn is_empty(&self, id: DataId) -> bool {
        self.data(id).is_complete
            && !self.is_sized_codata(id)
            && self.program[id].constructors.is_empty()
    }

    /// No parameters, no indices, and one constructor without arguments.
    pub fn is_unit(&self, id: DataId) -> bool {
        self.data(id).is_complete
            && self.data(id).polarities.is_empty()
            && matches!(self.program[id].constructors[..], [only] if self.program[only].arguments.is_empty())
    }
}
