//! Keys for remembering work on values.

use std::hash::{Hash, Hasher};

use num_bigint::BigUint;

use super::value::{Elimination, Kind, SizeForm, Value};
use crate::core::{ConstructorId, DataId, Field, Mode};

/// How many nodes of a value are spelt out. Those beyond stand for themselves.
const NODES_SPELT_OUT: usize = 24;

/// Values with the same fingerprint are the same in every context. The top of a value is taken by
/// its form, since `f x` is a new node each time that it is evaluated, and the rest by identity.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Fingerprint(Vec<Token>);

#[derive(PartialEq, Eq, Hash)]
enum Token {
    Node(Identity),
    Data(DataId),
    Construct(ConstructorId),
    Numeral(DataId, BigUint),
    Spine(usize),
    Apply(Mode),
    Project(Field),
    Infinity,
    Constant(BigUint),
    Successor,
    Plus,
}

/// A value that equals only its own node.
pub struct Identity(pub Value);

impl PartialEq for Identity {
    fn eq(&self, other: &Identity) -> bool {
        self.0.is(&other.0)
    }
}

impl Eq for Identity {}

impl Hash for Identity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0.kind(), state);
    }
}

impl Fingerprint {
    pub fn of(value: &Value) -> Fingerprint {
        let mut fingerprint = Fingerprint::default();
        fingerprint.value(value, &mut { NODES_SPELT_OUT });
        fingerprint
    }

    /// For the very node `head`, followed by `eliminations`.
    pub fn of_spine(head: &Value, eliminations: &[Elimination]) -> Fingerprint {
        let mut fingerprint = Fingerprint(vec![Token::Node(Identity(head.clone()))]);
        eliminations.iter().for_each(|it| fingerprint.elimination(it, &mut { NODES_SPELT_OUT }));
        fingerprint
    }

    fn value(&mut self, value: &Value, fuel: &mut usize) {
        *fuel = fuel.saturating_sub(1);
        let (token, parts): (Token, &[Value]) = match value.kind() {
            Kind::Data(id, _) => (Token::Data(*id), &[]),
            Kind::Numeral(data, number) => (Token::Numeral(*data, number.clone()), &[]),
            Kind::Size(form) if let SizeForm::Infinity = **form => (Token::Infinity, &[]),
            Kind::Size(form) if let SizeForm::Constant(number) = &**form => {
                (Token::Constant(number.clone()), &[])
            }
            _ if *fuel == 0 => (Token::Node(Identity(value.clone())), &[]),
            Kind::Construct(id, arguments) => (Token::Construct(*id), arguments),
            Kind::Size(form) if let SizeForm::Successor(inner) = &**form => {
                (Token::Successor, std::slice::from_ref(inner))
            }
            Kind::Size(form) if let SizeForm::Plus(left, right) = &**form => {
                (Token::Plus, &[left.clone(), right.clone()])
            }
            Kind::Spine(head, eliminations) if eliminations.len() <= NODES_SPELT_OUT => {
                self.0.push(Token::Spine(eliminations.len()));
                self.value(head, fuel);
                return eliminations.iter().for_each(|it| self.elimination(it, fuel));
            }
            _ => (Token::Node(Identity(value.clone())), &[]),
        };
        self.0.push(token);
        parts.iter().for_each(|part| self.value(part, fuel));
    }

    fn elimination(&mut self, elimination: &Elimination, fuel: &mut usize) {
        match elimination {
            Elimination::Project(field) => self.0.push(Token::Project(*field)),
            Elimination::Apply(mode, argument) => {
                self.0.push(Token::Apply(*mode));
                self.value(argument, fuel);
            }
        }
    }
}
