//! Approximate conversion: a quick test for two values that are the same without running any
//! clause. The name and the idea are those of smalltt (Kovács), which also compares before it unfolds.
//!
//! It settles `huge ≡ ack 5 5` at once, where `let huge = ack five five`. When it says no, the
//! comparison goes on to reduce both sides.

use std::rc::Rc;

use crate::classic::evaluation::{Elimination, Environment, FunctionState, Kind, Semantics, Value};
use crate::core::Body;

/// How many nodes the test looks at before it gives up.
const NODES: u32 = 200;

impl Semantics {
    pub fn look_alike(&mut self, a: &Value, b: &Value) -> bool {
        self.are_alike(a, b, &mut { NODES })
    }

    fn are_alike(&mut self, a: &Value, b: &Value, fuel: &mut u32) -> bool {
        if a.is(b) {
            return true;
        }
        let Some(left) = fuel.checked_sub(1) else { return false };
        *fuel = left;
        let has_same_parts = match (a.kind(), b.kind()) {
            (Kind::Suspended(one, first), Kind::Suspended(other, second)) => {
                one.is(other) && Rc::ptr_eq(first, second)
            }
            (Kind::Data(first, _), Kind::Data(second, _)) => first == second,
            (Kind::Numeral(one, first), Kind::Numeral(other, second)) => {
                one == other && first == second
            }
            (Kind::Numeral(..), Kind::Construct(..)) | (Kind::Construct(..), Kind::Numeral(..)) => {
                self.builder(a) == self.builder(b)
                    && self
                        .predecessor(a)
                        .zip(self.predecessor(b))
                        .is_none_or(|(a, b)| self.are_alike(&a, &b, fuel))
            }
            (Kind::Construct(one, first), Kind::Construct(other, second)) => {
                one == other && first.iter().zip(second).all(|(a, b)| self.are_alike(a, b, fuel))
            }
            (Kind::Spine(one, first), Kind::Spine(other, second)) => {
                first.len() == second.len()
                    && self.are_alike(one, other, fuel)
                    && first.iter().zip(second).all(|pair| match pair {
                        (Elimination::Apply(one, a), Elimination::Apply(other, b)) => {
                            one.meets(*other) && self.are_alike(a, b, fuel)
                        }
                        (Elimination::Project(a), Elimination::Project(b)) => a == b,
                        _ => false,
                    })
            }
            _ => false,
        };
        // A later definition may be written in terms of an earlier one, so it is expanded first.
        let (a, b) = if expansion_order(a) < expansion_order(b) { (b, a) } else { (a, b) };
        has_same_parts
            || match self.expand(a) {
                Some(a) => self.are_alike(&a, b, fuel),
                None => self.expand(b).is_some_and(|b| self.are_alike(a, &b, fuel)),
            }
    }

    /// One step that only spells something out: a `let`, or the application of a lambda.
    fn expand(&mut self, value: &Value) -> Option<Value> {
        let (head, eliminations) = value.spine();
        let (expanded, rest) = match (head.kind(), eliminations) {
            (Kind::Suspended(environment, term), _) => (self.eval(environment, term), eliminations),
            (Kind::Function(id), _) if self.function(*id).state == FunctionState::Defined => {
                let Body::Term(term) = self.program[*id].body.clone() else { return None };
                (self.eval(&Environment::default(), &term), eliminations)
            }
            (Kind::Lambda(lambda), [Elimination::Apply(mode, argument), rest @ ..])
                if mode.meets(lambda.0.mode) =>
            {
                (self.instantiate(&lambda.1, argument), rest)
            }
            (Kind::Spine(inner, earlier), _) => {
                return Some(inner.eliminate(&[earlier, eliminations].concat()));
            }
            _ => return None,
        };
        Some(expanded.eliminate(rest))
    }
}

fn expansion_order(value: &Value) -> u32 {
    match value.spine().0.kind() {
        Kind::Function(id) => id.0,
        _ => u32::MAX,
    }
}
