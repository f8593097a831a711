//! What gets a closed form, and what is known about the functions that it calls.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::symbolic::Value;
use miniagdac_ir::{Function, FunctionId, Program};

/// A function, perhaps with closures fixed for some arguments, as in `iterate _ successor _`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Routine {
    pub function: FunctionId,
    /// One for each parameter.
    pub shapes: Vec<Shape>,
    /// How many more arguments its result is applied to.
    pub extra: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Any value. The holes, from left to right, are the parameters of the closed form.
    Hole,
    Closure(FunctionId, Vec<Shape>),
}

impl Shape {
    fn hole_count(&self) -> usize {
        match self {
            Shape::Hole => 1,
            Shape::Closure(_, captured) => captured.iter().map(Shape::hole_count).sum(),
        }
    }
}

impl Routine {
    pub fn whole(program: &Program, function: FunctionId) -> Routine {
        let shapes = vec![Shape::Hole; program[function].parameters.len()];
        Routine { function, shapes, extra: 0 }
    }

    pub fn is_whole(&self) -> bool {
        self.shapes.iter().all(|shape| *shape == Shape::Hole)
    }

    pub fn arity(&self) -> usize {
        self.shapes.iter().map(Shape::hole_count).sum::<usize>() + self.extra
    }
}

#[derive(Default)]
pub struct Knowledge {
    /// The functions at which symbolic execution stops. Every cycle of calls has one.
    pub is_opaque: SecondaryMap<FunctionId, bool>,
    /// The constants with small, known values.
    pub constants: FxHashMap<FunctionId, Value>,
    /// The closed forms of opaque functions for particular closures, or the lack of one.
    /// No key has extra arguments, though its closed form may.
    pub lemmas: FxHashMap<Routine, Option<Function>>,
}
