//! Values: a graph of shared nodes, each of which remembers what it reduces to.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use num_bigint::BigUint;

use super::Epoch;
use super::environment::{Closure, Environment};
use crate::budget::LIVE_VALUES;
use crate::classic::sizes::MetaId;
use crate::core::{Binder, ConstructorId, DataId, Field, FunctionId, Match, Mode, Polarity, Term};

#[derive(Clone)]
pub struct Value(Rc<Node>);

struct Node {
    kind: Kind,
    memo: Cell<Memo>,
}

#[derive(Clone, Default)]
pub enum Memo {
    #[default]
    Unknown,
    Stuck(Epoch),
    Reduces(Value),
    /// The reduction relied on the assumptions of one epoch.
    ReducesDuring(Box<(Value, Epoch)>),
}

pub enum Kind {
    // These may reduce, or be stuck.
    Variable(Box<Variable>),
    Meta(Box<Meta>),
    Function(FunctionId),
    Suspended(Environment, Rc<Term>),
    Case(Value, Environment, Rc<Match>),
    /// A head with at least one elimination.
    Spine(Value, Box<[Elimination]>),

    /// With the number of its parameters and indices.
    Data(DataId, usize),
    Lambda(Box<(Binder, Closure)>),
    Construct(ConstructorId, Box<[Value]>),
    Numeral(DataId, BigUint),
    Pair(Mode, Value, Value),
    Record(ConstructorId, Box<[Option<Value>]>),
    Pi(Box<Quantifier>),
    Sigma(Box<Quantifier>),
    Singleton(Value, Value),
    Sort(Sort),
    Below {
        is_strict: bool,
        bound: Value,
    },
    Measured(Box<[Value]>, Value),
    Bounded(Box<Bound>, Value),
    Size(Box<SizeForm>),
    /// Something erased whose value nobody knows. It is stuck, and equals only itself.
    Unknown,
}

/// A rigid or a pattern variable. It is its node: two are the same only if they are one allocation.
#[derive(Default)]
pub struct Variable {
    pub name: Rc<str>,
    pub ty: Option<Value>,
    /// Its place in the elaborator's context, counted from the outside, if it has one.
    pub level: Option<u32>,
    pub role: Role,

    /// For a dotted constructor: the value that later patterns must confirm.
    pub claim: Option<Value>,
    pub solution: RefCell<Option<Value>>,
    /// A size known to be below `#`.
    pub is_finite: Cell<bool>,
    /// A size that a universe level depends on.
    pub is_level: Cell<bool>,
}

/// What a variable stands for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// A member of its type.
    #[default]
    Member,
    /// A member of its type only once the record that is being built is finished.
    Unfinished,
    /// Any term at all: the argument at which two functions are compared.
    Arbitrary,
}

/// The metavariable for a `_`. It belongs to no scope, and only `Metas` ever bounds it.
pub struct Meta {
    pub id: MetaId,
    /// How many variables of the context its solution may mention.
    pub depth: u32,
    /// A value that it has been given for the rest of a scope.
    pub solution: RefCell<Option<Value>>,
    pub is_level: Cell<bool>,
}

#[derive(Clone)]
pub enum Elimination {
    Apply(Mode, Value),
    Project(Field),
}

impl Elimination {
    pub fn arguments(eliminations: &[Elimination]) -> Vec<Value> {
        let arguments = eliminations.iter().filter_map(|elimination| match elimination {
            Elimination::Apply(_, argument) => Some(argument.clone()),
            Elimination::Project(_) => None,
        });
        arguments.collect()
    }
}

/// The binder and body of a Pi or Sigma type.
pub struct Quantifier {
    pub name: Rc<str>,
    pub polarity: Polarity,
    pub is_hidden: bool,
    pub is_level: bool,
    pub domain: Value,
    pub body: Closure,
}

#[derive(Clone)]
pub enum Sort {
    Set(Value),
    CoSet(Value),
    /// The sort of `Size`, and of functions into it from `Set a`.
    Sizes(Value),
    /// Above every `Set a`.
    Large,
}

/// `|left| < |right|`, or `<=`.
pub struct Bound {
    pub left: Vec<Value>,
    pub is_strict: bool,
    pub right: Vec<Value>,
}

pub enum SizeForm {
    Constant(BigUint),
    Infinity,
    Successor(Value),
    Plus(Value, Value),
    Times(BigUint, Value),
    Max(Vec<Value>),
}

thread_local! {
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_WAITING: Cell<bool> = const { Cell::new(false) };
    static WAITING: RefCell<Vec<(Kind, Memo)>> = const { RefCell::new(Vec::new()) };
}

const DEEPEST_DROP: u32 = 64;

/// A unary number can be a chain of nodes longer than any stack, so past a certain depth the
/// contents of a node wait for the outermost drop.
impl Drop for Node {
    fn drop(&mut self) {
        LIVE_VALUES.set(LIVE_VALUES.get() - 1);
        let contents = (std::mem::replace(&mut self.kind, Kind::Unknown), self.memo.take());
        let depth = DROP_DEPTH.get();
        if depth == DEEPEST_DROP {
            HAS_WAITING.set(true);
            return WAITING.with_borrow_mut(|waiting| waiting.push(contents));
        }
        DROP_DEPTH.set(depth + 1);
        drop(contents);
        if depth == 0 && HAS_WAITING.get() {
            while WAITING.with_borrow_mut(Vec::pop).is_some() {}
            HAS_WAITING.set(false);
        }
        DROP_DEPTH.set(depth);
    }
}

/// The nodes that remember a reduct. A stream's reduct can lead back to the stream, so counting
/// references frees them only once they have forgotten it, which they do when this is dropped.
#[derive(Default)]
pub struct Remembered(Vec<Weak<Node>>);

impl Remembered {
    #[inline(never)]
    pub fn add(&mut self, value: &Value) {
        if self.0.len() == self.0.capacity() {
            self.0.retain(|node| node.strong_count() > 0);
            self.0.reserve(self.0.len());
        }
        self.0.push(Rc::downgrade(&value.0));
    }
}

impl Drop for Remembered {
    fn drop(&mut self) {
        self.0.iter().filter_map(Weak::upgrade).for_each(|node| node.memo.set(Memo::Unknown));
    }
}

impl Value {
    pub fn new(kind: Kind) -> Value {
        LIVE_VALUES.set(LIVE_VALUES.get() + 1);
        Value(Rc::new(Node { kind, memo: Cell::default() }))
    }

    pub fn variable(variable: Variable) -> Value {
        Value::new(Kind::Variable(Box::new(variable)))
    }

    /// A new variable outside the elaborator's context.
    pub fn fresh(name: &Rc<str>, ty: Option<Value>) -> Value {
        Value::variable(Variable { name: name.clone(), ty, ..Variable::default() })
    }

    pub fn fresh_as(role: Role, name: &Rc<str>, ty: &Value) -> Value {
        Value::variable(Variable {
            name: name.clone(),
            ty: Some(ty.clone()),
            role,
            ..Variable::default()
        })
    }

    pub fn size(form: SizeForm) -> Value {
        Value::new(Kind::Size(Box::new(form)))
    }

    pub fn sort(sort: Sort) -> Value {
        Value::new(Kind::Sort(sort))
    }

    pub fn numeral(data: DataId, number: BigUint) -> Value {
        Value::new(Kind::Numeral(data, number))
    }

    pub fn successor(&self) -> Value {
        Value::size(SizeForm::Successor(self.clone()))
    }

    pub fn eliminate(&self, eliminations: &[Elimination]) -> Value {
        match eliminations {
            [] => self.clone(),
            _ => Value::new(Kind::Spine(self.clone(), eliminations.into())),
        }
    }

    pub fn apply(&self, mode: Mode, argument: &Value) -> Value {
        self.eliminate(&[Elimination::Apply(mode, argument.clone())])
    }

    pub fn project(&self, field: Field) -> Value {
        self.eliminate(&[Elimination::Project(field)])
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// Whether both are one node.
    pub fn is(&self, other: &Value) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn as_variable(&self) -> Option<&Variable> {
        match self.kind() {
            Kind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// For a variable: its type, if it has one.
    pub fn variable_type(&self) -> Option<Value> {
        self.as_variable()?.ty.clone()
    }

    pub fn as_meta(&self) -> Option<&Meta> {
        match self.kind() {
            Kind::Meta(meta) => Some(meta),
            _ => None,
        }
    }

    pub fn is_meta(&self) -> bool {
        self.as_meta().is_some()
    }

    pub fn is_variable_or_meta(&self) -> bool {
        self.solution_cell().is_some()
    }

    /// For a variable or a metavariable: what it has been solved to.
    pub fn solution(&self) -> Option<Value> {
        self.solution_cell()?.borrow().clone()
    }

    pub(super) fn set_solution(&self, solution: Option<Value>) {
        self.solution_cell()
            .expect("only variables and metavariables are solved")
            .replace(solution);
    }

    fn solution_cell(&self) -> Option<&RefCell<Option<Value>>> {
        match self.kind() {
            Kind::Variable(variable) => Some(&variable.solution),
            Kind::Meta(meta) => Some(&meta.solution),
            _ => None,
        }
    }

    pub fn has_role(&self, role: Role) -> bool {
        self.as_variable().is_some_and(|variable| variable.role == role)
    }

    pub fn is_level(&self) -> bool {
        self.as_variable().is_some_and(|variable| variable.is_level.get())
    }

    /// For a variable or a metavariable: notes that a universe level depends on it.
    pub fn mark_as_level(&self) {
        match self.kind() {
            Kind::Variable(variable) => variable.is_level.set(true),
            Kind::Meta(meta) => meta.is_level.set(true),
            _ => {}
        }
    }

    pub fn spine(&self) -> (&Value, &[Elimination]) {
        match self.kind() {
            Kind::Spine(head, eliminations) => (head, eliminations),
            _ => (self, &[]),
        }
    }

    /// For a value in weak head normal form: the data type that it is, and its arguments.
    pub fn as_data(&self) -> Option<(DataId, Vec<Value>)> {
        let (head, eliminations) = self.spine();
        let Kind::Data(id, arity) = head.kind() else { return None };
        let arguments = Elimination::arguments(eliminations);
        // Under `trustme` a data type may stand for a type while short of arguments.
        (arguments.len() == *arity).then_some((*id, arguments))
    }

    /// For a value in weak head normal form: whether it waits on a variable or a definition.
    pub fn is_stuck(&self) -> bool {
        matches!(
            self.spine().0.kind(),
            Kind::Variable(_) | Kind::Meta(_) | Kind::Function(_) | Kind::Case(..)
        )
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub fn memo(&self) -> Memo {
        let memo = self.0.memo.take();
        self.0.memo.set(memo.clone());
        memo
    }

    pub fn remember(&self, memo: Memo) {
        self.0.memo.set(memo);
    }
}
