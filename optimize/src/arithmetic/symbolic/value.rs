//! Symbolic values: polynomials, and data or calls built from them.

use std::rc::Rc;

use super::{Factor, Polynomial};
use miniagdac_ir::{ConstructorId, FunctionId};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// A number. A lone symbol or opaque factor may stand for a value of any kind.
    Scalar(Polynomial),
    Node(Rc<Node>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    pub head: Head,
    pub children: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Dummy,
    Constructor(Tag),
    Closure(FunctionId),
    Fail(Rc<str>),
    Call(FunctionId),
    /// The function comes first among the children.
    Apply,
    Field(Tag, u32),
    /// A call of one of the routines that are being solved, by its position among them.
    Recursion(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag {
    pub constructor: ConstructorId,
    /// How many constructors its type has.
    pub choices: usize,
}

/// What some factors become. The others are rebuilt from their parts. Proofs do not use this.
pub type Substitution<'a> = dyn FnMut(&Factor) -> Option<Value> + 'a;

impl Value {
    /// An opaque factor if the head is a computation, whose result is unknown.
    pub fn new(head: Head, children: Vec<Value>) -> Value {
        if let (Head::Field(tag, position), [Value::Node(subject)]) = (&head, &children[..])
            && subject.head == Head::Constructor(*tag)
        {
            return subject.children[*position as usize].clone();
        }
        let node = Rc::new(Node { head, children });
        match node.head {
            Head::Dummy | Head::Constructor(_) | Head::Closure(_) | Head::Fail(_) => {
                Value::Node(node)
            }
            Head::Call(_) | Head::Apply | Head::Field(..) | Head::Recursion(_) => {
                Factor::Opaque(node).into()
            }
        }
    }

    pub fn symbol(index: usize) -> Value {
        Polynomial::symbol(index as u32).into()
    }

    pub fn constant(value: usize) -> Value {
        Polynomial::constant(value).into()
    }

    pub fn failure(message: impl Into<Rc<str>>) -> Value {
        Value::new(Head::Fail(message.into()), Vec::new())
    }

    pub fn field(&self, tag: Tag, position: usize) -> Value {
        Value::new(Head::Field(tag, position as u32), vec![self.clone()])
    }

    pub fn is_failure(&self) -> bool {
        matches!(self, Value::Node(node) if matches!(node.head, Head::Fail(_)))
    }

    pub fn as_scalar(&self) -> Option<&Polynomial> {
        match self {
            Value::Scalar(polynomial) => Some(polynomial),
            Value::Node(_) => None,
        }
    }

    pub fn as_factor(&self) -> Option<&Factor> {
        self.as_scalar()?.as_factor()
    }

    /// Visits every factor at any depth, inner ones first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Factor)) {
        match self {
            Value::Scalar(polynomial) => polynomial.walk(visit),
            Value::Node(node) => node.children.iter().for_each(|child| child.walk(visit)),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Value::Scalar(polynomial) => polynomial.size(),
            Value::Node(node) => 1 + node.children.iter().map(Value::size).sum::<usize>(),
        }
    }

    pub fn substitute(&self, substitution: &mut Substitution) -> Value {
        match self {
            Value::Scalar(polynomial) => match polynomial.as_factor() {
                Some(factor) => factor.substitute(substitution),
                None => polynomial.substitute(substitution).into(),
            },
            Value::Node(node) => node.substitute(substitution),
        }
    }

    /// Replaces each symbol by the argument in its position, if there is one.
    pub fn instantiate(&self, arguments: &[Value]) -> Value {
        self.substitute(&mut |factor| factor.argument_in(arguments))
    }
}

impl Node {
    fn substitute(&self, substitution: &mut Substitution) -> Value {
        let children = self.children.iter().map(|child| child.substitute(substitution));
        Value::new(self.head.clone(), children.collect())
    }
}

impl Factor {
    fn substitute(&self, substitution: &mut Substitution) -> Value {
        substitution(self).unwrap_or_else(|| match self {
            Factor::Symbol(_) => self.clone().into(),
            Factor::Opaque(node) => node.substitute(substitution),
            Factor::Quotient(division) => {
                let dividend = division.dividend.substitute(substitution);
                dividend.quotient(&division.divisor.substitute(substitution)).into()
            }
        })
    }

    pub fn argument_in(&self, arguments: &[Value]) -> Option<Value> {
        match self {
            Factor::Symbol(index) => arguments.get(*index as usize).cloned(),
            Factor::Opaque(_) | Factor::Quotient(_) => None,
        }
    }

    /// Which routine it calls, and the arguments.
    pub fn as_recursion(&self) -> Option<(usize, &[Value])> {
        match self {
            Factor::Opaque(node) => match node.head {
                Head::Recursion(routine) => Some((routine, &node.children)),
                _ => None,
            },
            Factor::Symbol(_) | Factor::Quotient(_) => None,
        }
    }
}

impl Polynomial {
    /// For guesses only: data in the place of a number, or a number that would make the result
    /// huge, counts as 0.
    pub fn substitute(&self, substitution: &mut Substitution) -> Polynomial {
        self.map_factors(&mut |factor| match factor.substitute(substitution) {
            Value::Scalar(polynomial) if self.can_take(&polynomial) => polynomial,
            Value::Scalar(_) | Value::Node(_) => Polynomial::constant(0),
        })
    }
}

impl From<Polynomial> for Value {
    fn from(polynomial: Polynomial) -> Value {
        Value::Scalar(polynomial)
    }
}

impl From<Factor> for Value {
    fn from(factor: Factor) -> Value {
        Value::Scalar(factor.into())
    }
}
