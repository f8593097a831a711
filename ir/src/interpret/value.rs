//! The interpreter's values, and arithmetic on them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::{CheckedSub, ToPrimitive, Zero};

use crate::{ConstructorId, FunctionId, Operator, Suspension};

#[derive(Clone, Debug, Default)]
pub enum Value {
    Small(u64),
    /// Always above `u64::MAX`.
    Big(Rc<BigUint>),
    Constructor(ConstructorId),
    Object(Rc<Object>),
    #[default]
    Dummy,
}

#[derive(Debug)]
pub struct Object {
    pub kind: Cell<Kind>,
    /// Fields, captured arguments, or the one result of a suspension that has run.
    pub values: RefCell<Vec<Value>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Constructed(ConstructorId),
    Closure(FunctionId),
    Suspended(Suspension, Progress),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Waiting(FunctionId),
    Running,
    Done,
}

/// Frees a long chain in a loop, where the derived drop would recurse.
impl Drop for Object {
    fn drop(&mut self) {
        let pending = self.values.get_mut();
        while let Some(value) = pending.pop() {
            if let Value::Object(object) = value
                && let Some(mut object) = Rc::into_inner(object)
            {
                pending.append(object.values.get_mut());
            }
        }
    }
}

impl From<BigUint> for Value {
    fn from(number: BigUint) -> Value {
        number.to_u64().map_or_else(|| Value::Big(Rc::new(number)), Value::Small)
    }
}

impl Value {
    pub fn object(kind: Kind, values: Vec<Value>) -> Value {
        Value::Object(Rc::new(Object { kind: Cell::new(kind), values: RefCell::new(values) }))
    }

    pub fn kind(&self) -> Option<Kind> {
        match self {
            Value::Constructor(id) => Some(Kind::Constructed(*id)),
            Value::Object(object) => Some(object.kind.get()),
            _ => None,
        }
    }

    pub fn constructor(&self) -> Option<ConstructorId> {
        match self.kind()? {
            Kind::Constructed(id) => Some(id),
            _ => None,
        }
    }

    /// The fields of a constructor, or the arguments that a closure has captured.
    pub fn parts(&self) -> Vec<Value> {
        match self {
            Value::Object(object) => object.values.borrow().clone(),
            _ => Vec::new(),
        }
    }

    pub fn number(&self) -> Option<BigUint> {
        match self {
            Value::Small(number) => Some((*number).into()),
            Value::Big(number) => Some((**number).clone()),
            _ => None,
        }
    }

    /// The machine words that a number takes.
    pub(super) fn words(&self) -> u64 {
        match self {
            Value::Big(number) => number.bits().div_ceil(64),
            _ => 1,
        }
    }
}

impl Operator {
    /// Gives nothing where `SubtractSmaller` would go below zero.
    pub fn evaluate(self, left: &BigUint, right: &BigUint) -> Option<BigUint> {
        Some(match self {
            Operator::Add => left + right,
            Operator::Subtract => left.checked_sub(right).unwrap_or_default(),
            Operator::SubtractSmaller => left.checked_sub(right)?,
            Operator::Multiply => left * right,
            Operator::Divide if right.is_zero() => BigUint::ZERO,
            Operator::Divide => left / right,
            Operator::Remainder if right.is_zero() => left.clone(),
            Operator::Remainder => left % right,
            Operator::Signed(operator) => operator.evaluate(left, right),
        })
    }

    pub(super) fn apply(self, left: &Value, right: &Value) -> Option<Value> {
        if let (&Value::Small(left), &Value::Small(right)) = (left, right)
            && let Some(result) = self.evaluate_words(left, right)
        {
            return Some(Value::Small(result));
        }
        self.evaluate(&left.number()?, &right.number()?).map(Value::from)
    }

    fn evaluate_words(self, left: u64, right: u64) -> Option<u64> {
        match self {
            Operator::Add => left.checked_add(right),
            Operator::Subtract | Operator::SubtractSmaller => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div(right),
            Operator::Remainder => left.checked_rem(right),
            Operator::Signed(_) => None,
        }
    }
}
