//! A lazy abstract machine. Its stack is on the heap, so recursion may be as deep as memory allows.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::matching::Matcher;
use super::value::{Call, Elimination, Environment, State, Thunk, Value};
use super::{Console, Stop};
use crate::core::{Body, ConstructorId, DataId, Field, FunctionId, Program, Shape, Term, Type};
use crate::source::Span;

pub(super) struct Machine<'p, 'c> {
    pub(super) program: &'p Program,
    pub(super) console: &'c mut dyn Console,
    pub(super) stack: Vec<Frame<'p>>,
    /// What a postulated type stands for, while samples are made.
    pub(super) stand_in: Option<DataId>,
    budget: &'c mut u64,
    globals: FxHashMap<FunctionId, Thunk<'p>>,
}

/// What waits for a value.
pub(super) enum Frame<'p> {
    Update(Thunk<'p>),
    Eliminate(Elimination<'p>),
    Match(Box<Matcher<'p>>),
}

pub(super) enum Step<'p> {
    Evaluate(&'p Term, Environment<'p>),
    Enter(Thunk<'p>),
    Return(Value<'p>),
}

impl<'p, 'c> Machine<'p, 'c> {
    pub(super) fn new(
        program: &'p Program,
        console: &'c mut dyn Console,
        budget: &'c mut u64,
    ) -> Self {
        let (stack, globals) = Default::default();
        Machine { program, console, stack, stand_in: None, budget, globals }
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        *self.budget = self.budget.checked_sub(steps).ok_or(Stop::OutOfBudget)?;
        Ok(())
    }

    pub(super) fn write(&mut self, text: impl fmt::Display) -> Result<(), Stop> {
        write!(self.console, "{text}").map_err(|_| Stop::Closed)
    }

    pub(super) fn global(&mut self, id: FunctionId) -> Thunk<'p> {
        let environment = Environment::new(id);
        let thunk = self.globals.entry(id).or_insert_with(|| match &self.program[id].body {
            Body::Term(term) => Thunk::of(term, &environment),
            Body::Match(clauses)
                if clauses.clauses.is_empty()
                    && let Some(family) =
                        self.stand_in.and_then(|data| family(&self.program[id].ty, data)) =>
            {
                family
            }
            Body::Match(clauses) => {
                Thunk::new(State::Call(Box::new(Call::new(clauses, environment))))
            }
        });
        thunk.clone()
    }

    pub(super) fn evaluate(&mut self, thunk: Thunk<'p>) -> Result<Value<'p>, Stop> {
        let mut step = Step::Enter(thunk);
        loop {
            self.spend(1)?;
            step = match step {
                Step::Evaluate(term, environment) => self.term(term, environment)?,
                Step::Enter(thunk) => self.enter(thunk)?,
                Step::Return(value) => match self.stack.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None => return Ok(value),
                },
            }
        }
    }

    fn term(&mut self, term: &'p Term, mut environment: Environment<'p>) -> Result<Step<'p>, Stop> {
        let delay = |term: &'p Rc<Term>| Thunk::of(term, &environment);
        Ok(Step::Return(match term {
            Term::Variable(index) => return Ok(Step::Enter(environment.get(*index).clone())),
            Term::Function(id) => return Ok(Step::Enter(self.global(*id))),
            Term::Apply(function, _, argument) => {
                self.stack.push(Frame::Eliminate(Elimination::Argument(delay(argument))));
                return Ok(Step::Evaluate(function, environment));
            }
            Term::Project(record, field) => {
                self.stack.push(Frame::Eliminate(Elimination::Project(*field)));
                return Ok(Step::Evaluate(record, environment));
            }
            Term::Let(_, value, body) => {
                environment.push(delay(value));
                return Ok(Step::Evaluate(body, environment));
            }
            Term::Case(_, scrutinee, clauses) => {
                let spine = vec![Elimination::Argument(delay(scrutinee))];
                return self.call(Call { spine, ..Call::new(clauses, environment) });
            }
            Term::Type(Type::Data(id)) => Value::Data(*id, Rc::new([])),
            Term::Lambda(..) | Term::Type(_) | Term::Size(_) => Value::Closure(term, environment),
            Term::Construct(id, arguments) => {
                Value::Construct(*id, arguments.iter().map(delay).collect())
            }
            Term::Numeral(data, number) => Value::Number(*data, Rc::new(number.clone())),
            Term::Pair(mode, first, second) => Value::Pair(*mode, delay(first), delay(second)),
            Term::Record(id, fields) => self.record(*id, fields, &environment),
            Term::Guarded(call) => Value::Folded(delay(call)),
        }))
    }

    fn record(
        &self,
        id: ConstructorId,
        fields: &'p [Option<Rc<Term>>],
        environment: &Environment<'p>,
    ) -> Value<'p> {
        let fields = fields.iter().zip(&self.program[id].arguments).map(|field| match field {
            (Some(term), _) => Thunk::of(term, environment),
            (None, binder) if binder.mode.is_kept() => {
                let (what, owner) = (format!("field `{}`", binder.name), environment.owner);
                Thunk::new(State::Fail(Box::new(self.missing(
                    &what,
                    owner,
                    self.program[owner].span,
                ))))
            }
            (None, _) => Value::Unknown.into(),
        });
        Value::Construct(id, fields.collect())
    }

    pub(super) fn missing(&self, what: &str, owner: FunctionId, span: Span) -> Stop {
        let (name, position) = (&self.program[owner].name, self.program.sources.position(span));
        Stop::Missing(format!("missing {what} in `{name}` at {position}"))
    }

    fn enter(&mut self, thunk: Thunk<'p>) -> Result<Step<'p>, Stop> {
        if let Some(value) = thunk.value() {
            return Ok(Step::Return(value));
        }
        let state = thunk.replace(State::Running);
        self.stack.push(Frame::Update(thunk));
        match state {
            State::Term(term, environment) => Ok(Step::Evaluate(term, environment)),
            State::Eliminate(head, elimination) => {
                self.stack.push(Frame::Eliminate(elimination));
                Ok(Step::Enter(head))
            }
            State::Call(call) => self.call(*call),
            State::Input(input) => self.read_cell(input).map(Step::Return),
            State::Fail(stop) => Err(*stop),
            State::Running => Err(Stop::Stuck("a value that depends on itself")),
            State::Done(value) => Ok(Step::Return(value)),
        }
    }

    fn resume(&mut self, frame: Frame<'p>, value: Value<'p>) -> Result<Step<'p>, Stop> {
        match (frame, value) {
            (Frame::Update(thunk), value) => {
                thunk.replace(State::Done(value.clone()));
                Ok(Step::Return(value))
            }
            (frame, Value::Folded(rest)) => {
                self.stack.push(frame);
                Ok(Step::Enter(rest))
            }
            (Frame::Eliminate(elimination), value) => self.eliminate(value, elimination),
            (Frame::Match(matcher), value) => self.resume_match(matcher, value),
        }
    }

    fn eliminate(&mut self, value: Value<'p>, by: Elimination<'p>) -> Result<Step<'p>, Stop> {
        Ok(match (value, by) {
            (
                Value::Closure(Term::Lambda(_, body), mut environment),
                Elimination::Argument(argument),
            ) => {
                environment.push(argument);
                Step::Evaluate(body, environment)
            }
            (Value::Data(id, arguments), Elimination::Argument(last)) => {
                Step::Return(Value::Data(id, arguments.iter().cloned().chain([last]).collect()))
            }
            (Value::FoldedFunction(shape, function), argument) => match shape {
                Shape::Function(_, result) => {
                    Step::Enter(function.eliminated(argument).delayed(result))
                }
                _ => Step::Enter(function.eliminated(argument)),
            },
            (Value::Unknown, _) => Step::Return(Value::Unknown),
            (Value::Partial(call), elimination) => {
                let mut call = Rc::unwrap_or_clone(call);
                call.spine.push(elimination);
                while let Some(Frame::Eliminate(next)) =
                    self.stack.pop_if(|frame| matches!(frame, Frame::Eliminate(_)))
                {
                    call.spine.push(next);
                }
                return self.call(call);
            }
            (Value::Constant(part), Elimination::Argument(_))
            | (Value::Pair(_, part, _), Elimination::First)
            | (Value::Pair(_, _, part), Elimination::Second) => Step::Enter(part),
            (value, Elimination::Project(Field { constructor, position })) => {
                let fields = self.arguments_of(&value, constructor);
                let fields = fields.ok_or(Stop::Stuck("a field of another constructor"))?;
                Step::Enter(fields[position as usize].clone())
            }
            _ => return Err(Stop::Stuck("an application of what is no function")),
        })
    }

    /// The arguments of `value`, if it is built by this constructor.
    pub(super) fn arguments_of(
        &self,
        value: &Value<'p>,
        id: ConstructorId,
    ) -> Option<Rc<[Thunk<'p>]>> {
        match value {
            Value::Construct(own, arguments) => (*own == id).then(|| arguments.clone()),
            Value::Number(data, number) => {
                let shape = self.program[*data].number?;
                let is_zero = number.bits() == 0;
                let own = if is_zero { shape.zero } else { shape.predecessor.constructor };
                let arguments = self.program[id].arguments.iter().map(|binder| {
                    let predecessor = || Value::Number(*data, Rc::new(&**number - 1u32));
                    Thunk::from(if binder.mode.is_kept() { predecessor() } else { Value::Unknown })
                });
                (own == id).then(|| arguments.collect())
            }
            _ => None,
        }
    }
}

/// The family that is `data` at all its arguments, if `ty` is the type of a family.
fn family<'p>(ty: &Term, data: DataId) -> Option<Thunk<'p>> {
    match ty {
        Term::Type(Type::Pi(_, result)) => Some(Value::Constant(family(result, data)?).into()),
        Term::Type(Type::Set(_)) => Some(Value::Data(data, Rc::new([])).into()),
        _ => None,
    }
}
