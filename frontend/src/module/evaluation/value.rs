//! Values: a graph of shared nodes, each of which remembers what it reduces to.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::{MetaId, Stamp};
use crate::module::globals::{ConstructorId, DataId, FunctionId};
use crate::module::sizes::Size;
use crate::module::term::{Binder, Clause, Level, Mode, Passing, Term};

#[derive(Clone)]
pub struct Value(Rc<Node>);

struct Node {
    kind: Kind,
    reduct: RefCell<Option<Reduct>>,
}

#[derive(Clone)]
pub(super) struct Reduct {
    /// Absent when the value is stuck as it is.
    pub value: Option<Value>,
    /// The definitions that it relied on, if any.
    pub under: Option<Stamp>,
}

pub type Spine = Vec<(Passing, Value)>;

pub enum Kind {
    /// Nothing is unfolded, so a definition keeps its name for solutions and messages.
    Applied(Head, Spine),
    Lambda(Binder, Closure),
    Pi(Binder, Value, Closure),
    ForallSize(Binder, Size, Value),
    Set(u32),
    Numeral(DataId, BigUint, Option<Size>),
    Size(Size),
}

#[derive(Clone)]
pub enum Head {
    Variable(Level),
    /// With the values of the variables that it may mention.
    Meta(MetaId, Environment),
    Function(FunctionId),
    Data(DataId, Option<Size>),
    Constructor(ConstructorId),
    Case(Rc<Case>),
    /// An irrelevant value, or what an ill-typed term gave while its constraints were waiting.
    Unknown,
}

pub struct Case {
    pub mode: Mode,
    pub scrutinee: Value,
    pub branches: Rc<[Clause]>,
    pub environment: Environment,
}

#[derive(Clone)]
pub struct Closure {
    pub environment: Environment,
    pub body: Rc<Term>,
}

impl Value {
    pub fn new(kind: Kind) -> Value {
        Value(Rc::new(Node { kind, reduct: RefCell::new(None) }))
    }

    pub fn head(head: Head) -> Value {
        Value::new(Kind::Applied(head, Spine::new()))
    }

    pub fn variable(level: Level) -> Value {
        Value::head(Head::Variable(level))
    }

    pub fn unknown() -> Value {
        Value::head(Head::Unknown)
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn is(&self, other: &Value) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub(super) fn reduct(&self) -> &RefCell<Option<Reduct>> {
        &self.0.reduct
    }

    /// Empties the caches of all that the value leads to. Every cycle goes through one.
    pub fn forget_reducts(self) {
        let (mut pending, mut seen) = (vec![self], FxHashSet::default());
        // What has been seen is kept alive, so that no address comes twice.
        let mut done = Vec::new();
        while let Some(value) = pending.pop() {
            if !seen.insert(value.address()) {
                continue;
            }
            pending.extend(value.reduct().take().and_then(|it| it.value));
            let environment = match value.kind() {
                Kind::Applied(head, spine) => {
                    pending.extend(spine.iter().map(|it| it.1.clone()));
                    match head {
                        Head::Case(case) => {
                            pending.push(case.scrutinee.clone());
                            Some(&case.environment)
                        }
                        _ => None,
                    }
                }
                Kind::Pi(_, domain, body) => {
                    pending.push(domain.clone());
                    Some(&body.environment)
                }
                Kind::Lambda(_, body) => Some(&body.environment),
                _ => None,
            };
            pending.extend(
                environment.into_iter().flat_map(|it| it.links()).map(|it| it.value.clone()),
            );
            done.push(value);
        }
    }

    pub fn as_variable(&self) -> Option<Level> {
        match self.kind() {
            Kind::Applied(Head::Variable(level), spine) if spine.is_empty() => Some(*level),
            _ => None,
        }
    }

    pub fn as_numeral(&self) -> Option<&BigUint> {
        if let Kind::Numeral(_, number, _) = self.kind() { Some(number) } else { None }
    }

    pub fn as_function(&self) -> Option<(FunctionId, &Spine)> {
        match self.kind() {
            Kind::Applied(Head::Function(id), spine) => Some((*id, spine)),
            _ => None,
        }
    }

    pub fn as_data(&self) -> Option<(DataId, Option<&Size>, &Spine)> {
        match self.kind() {
            Kind::Applied(Head::Data(id, size), spine) => Some((*id, size.as_ref(), spine)),
            _ => None,
        }
    }

    pub fn as_meta(&self) -> Option<(MetaId, &Environment, &Spine)> {
        match self.kind() {
            Kind::Applied(Head::Meta(id, environment), spine) => Some((*id, environment, spine)),
            _ => None,
        }
    }
}

/// The values of a term's variables, by level.
///
/// Most variables stand for themselves, and a run of those at the start is only counted. So a
/// metavariable under a thousand binders is as cheap to make and to solve as one under none.
#[derive(Clone, Default)]
pub struct Environment {
    identity: Level,
    length: Level,
    /// The values from `identity` on, the last one first.
    rest: Option<Rc<Link>>,
    /// In a global's type or body, the values of its sizes. Those left out are `#`.
    pub sizes: Option<Rc<[Size]>>,
}

struct Link {
    value: Value,
    previous: Option<Rc<Link>>,
}

impl Environment {
    pub fn identity(depth: Level) -> Environment {
        Environment { identity: depth, length: depth, rest: None, sizes: None }
    }

    pub fn of_global(sizes: Rc<[Size]>) -> Environment {
        Environment { sizes: Some(sizes), ..Environment::default() }
    }

    pub fn length(&self) -> Level {
        self.length
    }

    /// The variables below this level stand for themselves.
    pub fn unchanged(&self) -> Level {
        self.identity
    }

    pub fn push(&mut self, value: Value) {
        if self.rest.is_none() && value.as_variable() == Some(self.length) {
            self.identity = self.length.plus(1);
        } else {
            self.rest = Some(Rc::new(Link { value, previous: self.rest.take() }));
        }
        self.length = self.length.plus(1);
    }

    fn links(&self) -> impl Iterator<Item = &Rc<Link>> {
        std::iter::successors(self.rest.as_ref(), |link| link.previous.as_ref())
    }

    pub fn get(&self, level: Level) -> Value {
        if level < self.identity {
            return Value::variable(level);
        }
        let link =
            self.length.index().checked_sub(level.index() + 1).and_then(|it| self.links().nth(it));
        link.map_or_else(Value::unknown, |link| link.value.clone())
    }

    /// The values from `first` on, which is at most `unchanged`.
    pub fn values_from(&self, first: Level) -> impl Iterator<Item = Value> + use<> {
        let changed: Vec<Value> = self.links().map(|link| link.value.clone()).collect();
        (first.0..self.identity.0)
            .map(|it| Value::variable(Level(it)))
            .chain(changed.into_iter().rev())
    }

    pub fn truncated(&self, length: Level) -> Environment {
        let dropped = self.length.index().saturating_sub(length.index());
        let rest = if length > self.identity { self.links().nth(dropped).cloned() } else { None };
        Environment { identity: self.identity.min(length), length, rest, sizes: self.sizes.clone() }
    }

    pub fn size(&self, size: &Size) -> Size {
        self.sizes.as_ref().map_or_else(|| size.clone(), |sizes| size.instantiate(sizes))
    }
}
