//! Runs calls whose arguments are all known, in the interpreter.
//!
//! ```text
//! x = pow(2, 31)                =>   x = 2147483648
//! ```
//!
//! It gives up at a failure, at a result that is large or holds a suspension, and when its steps
//! run out: the call may stand on a path that is never taken.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Simplifier;
use super::numbers::FOLD_BITS;
use crate::Pass;
use miniagdac_ir::interpret::{Interpreter, Kind, Value};
use miniagdac_ir::{Atom, ConstructorId, Expr, FunctionId, Program};

const STEPS_PER_CALL: u64 = 20_000;
/// How many objects the arguments, or the result, may have.
const OBJECT_LIMIT: usize = 200;

/// A value that the IR can spell out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Closed {
    Literal(Atom),
    Data(ConstructorId, Vec<Closed>),
    Closure(FunctionId, Vec<Closed>),
}

impl Closed {
    fn to_value(&self) -> Value {
        let object = |kind, parts: &[Closed]| {
            Value::object(kind, parts.iter().map(Closed::to_value).collect())
        };
        match self {
            Closed::Literal(Atom::Number(number)) => Value::from((**number).clone()),
            Closed::Literal(Atom::Constructor(id)) => Value::Constructor(*id),
            Closed::Literal(_) => Value::Dummy,
            Closed::Data(id, parts) => object(Kind::Constructed(*id), parts),
            Closed::Closure(id, parts) => object(Kind::Closure(*id), parts),
        }
    }

    fn from_value(value: &Value, objects_left: &mut usize) -> Option<Closed> {
        let literal = match value {
            Value::Small(number) => Atom::number(*number),
            Value::Big(number) => {
                Atom::Number(Some(Rc::clone(number)).filter(|n| n.bits() <= FOLD_BITS)?)
            }
            Value::Constructor(id) => Atom::Constructor(*id),
            Value::Dummy => Atom::Dummy,
            Value::Object(object) => {
                *objects_left = objects_left.checked_sub(1)?;
                let parts = value.parts();
                let parts = parts.iter().map(|part| Closed::from_value(part, objects_left));
                return match object.kind.get() {
                    Kind::Constructed(id) => Some(Closed::Data(id, parts.collect::<Option<_>>()?)),
                    Kind::Closure(id) => Some(Closed::Closure(id, parts.collect::<Option<_>>()?)),
                    Kind::Suspended(..) => None,
                };
            }
        };
        Some(Closed::Literal(literal))
    }
}

/// What folding remembers from one call to the next.
pub struct Folder {
    steps_left: u64,
    given_up: FxHashSet<(FunctionId, Vec<Closed>)>,
}

impl Folder {
    pub fn new(program_size: usize) -> Folder {
        let steps_left = 4 * STEPS_PER_CALL + 50 * program_size as u64;
        Folder { steps_left, given_up: FxHashSet::default() }
    }

    fn call(&mut self, program: &Program, call: (FunctionId, Vec<Closed>)) -> Option<Closed> {
        if self.given_up.contains(&call) {
            return None;
        }
        // A share of what is left, so that long calls leave something for the short ones.
        let budget = STEPS_PER_CALL.min(self.steps_left / 4);
        let mut interpreter = Interpreter::new(program, budget);
        let result = interpreter.call(call.0, call.1.iter().map(Closed::to_value).collect());
        self.steps_left -= budget - interpreter.budget;
        let result =
            result.ok().and_then(|value| Closed::from_value(&value, &mut { OBJECT_LIMIT }));
        if result.is_none() {
            self.given_up.insert(call);
        }
        result
    }
}

impl Simplifier<'_, '_> {
    pub(super) fn fold(&mut self, id: FunctionId, arguments: &[Atom]) -> Option<Atom> {
        let function = &self.reducer.program[id];
        if !self.reducer.tally.is_on(Pass::Fold)
            || function.is_constant
            || function.result_count > 1
        {
            return None;
        }
        let arguments = self.closed(arguments, &mut { OBJECT_LIMIT })?;
        let result = self.reducer.folder.call(self.reducer.program, (id, arguments))?;
        Some(self.write_closed(&result))
    }

    fn closed(&self, atoms: &[Atom], objects_left: &mut usize) -> Option<Vec<Closed>> {
        let closed = |atom: &Atom| {
            if atom.as_var().is_none() {
                return Some(Closed::Literal(atom.clone()));
            }
            *objects_left = objects_left.checked_sub(1)?;
            match self.facts.definition(atom)? {
                Expr::Construct(id, parts) => {
                    Some(Closed::Data(*id, self.closed(parts, objects_left)?))
                }
                Expr::Closure(id, parts) => {
                    Some(Closed::Closure(*id, self.closed(parts, objects_left)?))
                }
                _ => None,
            }
        };
        atoms.iter().map(closed).collect()
    }

    fn write_closed(&mut self, value: &Closed) -> Atom {
        let mut write =
            |parts: &[Closed]| parts.iter().map(|part| self.write_closed(part)).collect();
        let expr = match value {
            Closed::Literal(atom) => return atom.clone(),
            Closed::Data(id, parts) => Expr::Construct(*id, write(parts)),
            Closed::Closure(id, parts) => Expr::Closure(*id, write(parts)),
        };
        self.facts.available(&expr).unwrap_or_else(|| self.bind(expr))
    }
}
