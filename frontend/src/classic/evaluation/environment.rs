//! The values of the variables that a term lies under.

use std::rc::Rc;

use super::value::Value;
use crate::core::{Index, Term};

/// A persistent list. Each entry also has a jump pointer, placed as in a skew-binary number, so
/// that a lookup takes logarithmic time under however many binders.
#[derive(Clone, Default)]
pub struct Environment(Option<Rc<Entry>>);

struct Entry {
    value: Value,
    length: u32,
    parent: Environment,
    jump: Environment,
}

/// A term under one binder, with the values of its other variables.
#[derive(Clone)]
pub struct Closure {
    pub environment: Environment,
    pub body: Rc<Term>,
}

impl Environment {
    pub fn length(&self) -> u32 {
        self.0.as_ref().map_or(0, |entry| entry.length)
    }

    fn jump(&self) -> &Environment {
        self.0.as_ref().map_or(self, |entry| &entry.jump)
    }

    pub fn with(&self, value: Value) -> Environment {
        let (near, far) = (self.jump(), self.jump().jump());
        let is_even = self.length() - near.length() == near.length() - far.length();
        let jump = if is_even { far.clone() } else { self.clone() };
        let entry = Entry { value, length: self.length() + 1, parent: self.clone(), jump };
        Environment(Some(Rc::new(entry)))
    }

    pub fn get(&self, index: Index) -> &Value {
        let wanted = self.length() - index.0;
        let mut current = self;
        loop {
            let entry = current.0.as_ref().expect("a checked term is well scoped");
            if entry.length == wanted {
                return &entry.value;
            }
            current = if entry.jump.length() >= wanted { &entry.jump } else { &entry.parent };
        }
    }

    pub fn is(&self, other: &Environment) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}
