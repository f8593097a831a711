//! Values, thunks and environments.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigUint;

use super::{Stop, with_room};
use crate::core::{
    ConstructorId, DataId, Field, FunctionId, Index, InputId, Match, Mode, Shape, Size, Term,
};

/// A weak head normal form.
#[derive(Clone)]
pub(super) enum Value<'p> {
    /// A value of a number-like type, whose constructors' erased arguments are unknown.
    Number(DataId, Rc<BigUint>),
    /// Also a record, however it was defined.
    Construct(ConstructorId, Rc<[Thunk<'p>]>),
    Pair(Mode, Thunk<'p>, Thunk<'p>),
    /// A data type, with the arguments that it has been given so far.
    Data(DataId, Rc<[Thunk<'p>]>),
    /// A lambda, a size or any other type, with its environment.
    Closure(&'p Term, Environment<'p>),
    /// Clauses that wait for more arguments.
    Partial(Rc<Call<'p>>),
    /// Corecursion, which unfolds only when it is matched or projected.
    Folded(Thunk<'p>),
    /// Corecursion that gives a function of this shape, and stays folded when it is applied.
    FoldedFunction(&'p Shape, Thunk<'p>),
    /// A function that ignores its argument: one of a bounded size that was read from text, or a
    /// sample.
    Constant(Thunk<'p>),
    /// An erased argument that nobody gave, such as one of `main`.
    Unknown,
}

impl Value<'_> {
    pub(super) fn infinity() -> Self {
        const INFINITY: &Term = &Term::Size(Size::Infinity);
        Value::Closure(INFINITY, Environment::new(FunctionId(0)))
    }
}

#[derive(Clone)]
pub(super) struct Call<'p> {
    pub(super) clauses: &'p Match,
    pub(super) environment: Environment<'p>,
    pub(super) spine: Vec<Elimination<'p>>,
    /// Whether it has been forced, and so goes past its successor patterns.
    pub(super) is_unfolding: bool,
}

impl<'p> Call<'p> {
    pub(super) fn new(clauses: &'p Match, environment: Environment<'p>) -> Self {
        Call { clauses, environment, spine: Vec::new(), is_unfolding: false }
    }
}

#[derive(Clone)]
pub(super) enum Elimination<'p> {
    Argument(Thunk<'p>),
    Project(Field),
    First,
    Second,
}

/// A value that is computed when it is first needed.
#[derive(Clone)]
pub(super) struct Thunk<'p>(Rc<RefCell<State<'p>>>);

pub(super) enum State<'p> {
    Term(&'p Term, Environment<'p>),
    Eliminate(Thunk<'p>, Elimination<'p>),
    Call(Box<Call<'p>>),
    /// The rest of standard input, as a sequence of this grammar.
    Input(InputId),
    Fail(Box<Stop>),
    Running,
    Done(Value<'p>),
}

impl<'p> Thunk<'p> {
    pub(super) fn new(state: State<'p>) -> Self {
        Thunk(Rc::new(RefCell::new(state)))
    }

    pub(super) fn of(term: &'p Term, environment: &Environment<'p>) -> Self {
        match term {
            Term::Variable(index) => environment.get(*index).clone(),
            _ => Thunk::new(State::Term(term, environment.clone())),
        }
    }

    pub(super) fn eliminated(self, elimination: Elimination<'p>) -> Self {
        Thunk::new(State::Eliminate(self, elimination))
    }

    /// The same value, with as much of it as its shape tells, so that only codata unfolds it.
    pub(super) fn delayed(self, shape: &'p Shape) -> Self {
        Thunk::from(match shape {
            Shape::Type => return self,
            Shape::Codata => Value::Folded(self),
            Shape::Function(..) | Shape::Bounded => Value::FoldedFunction(shape, self),
            &Shape::Record(constructor, ref shapes) => {
                let fields = (0..).zip(shapes).map(|(position, shape)| {
                    let field = Elimination::Project(Field { constructor, position });
                    self.clone().eliminated(field).delayed(shape.as_ref().unwrap_or(&Shape::Type))
                });
                Value::Construct(constructor, fields.collect())
            }
        })
    }

    pub(super) fn value(&self) -> Option<Value<'p>> {
        match &*self.0.borrow() {
            State::Done(value) => Some(value.clone()),
            _ => None,
        }
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub(super) fn replace(&self, state: State<'p>) -> State<'p> {
        self.0.replace(state)
    }
}

impl<'p> From<Value<'p>> for Thunk<'p> {
    fn from(value: Value<'p>) -> Self {
        Thunk::new(State::Done(value))
    }
}

impl Drop for Thunk<'_> {
    fn drop(&mut self) {
        if let Some(state) = Rc::get_mut(&mut self.0) {
            let state = state.replace(State::Running);
            with_room(|| drop(state));
        }
    }
}

#[derive(Clone)]
pub(super) struct Environment<'p> {
    /// The definition whose code runs in it.
    pub(super) owner: FunctionId,
    innermost: Option<Rc<Entry<'p>>>,
}

struct Entry<'p> {
    value: Thunk<'p>,
    outer: Option<Rc<Entry<'p>>>,
}

impl<'p> Environment<'p> {
    pub(super) fn new(owner: FunctionId) -> Self {
        Environment { owner, innermost: None }
    }

    pub(super) fn push(&mut self, value: Thunk<'p>) {
        self.innermost = Some(Rc::new(Entry { value, outer: self.innermost.take() }));
    }

    /// The innermost first.
    pub(super) fn values(&self) -> impl Iterator<Item = &Thunk<'p>> {
        let entries = std::iter::successors(self.innermost.as_deref(), |it| it.outer.as_deref());
        entries.map(|entry| &entry.value)
    }

    pub(super) fn get(&self, index: Index) -> &Thunk<'p> {
        self.values().nth(index.0 as usize).expect("a checked term is well scoped")
    }
}

impl Drop for Entry<'_> {
    fn drop(&mut self) {
        while let Some(mut outer) = self.outer.take().and_then(Rc::into_inner) {
            self.outer = outer.outer.take();
        }
    }
}
