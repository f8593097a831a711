//! An interpreter of the IR: the meaning that passes must preserve and that the back end must give.
//!
//! It keeps its stack on the heap, makes proper tail calls, and counts its steps. Where machine code
//! would read a value as something that it is not, the interpreter says so.

mod show;
mod value;

use std::fmt;
use std::rc::Rc;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::*;
pub use value::{Kind, Object, Progress, Value};

/// Why a run gave no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfBudget,
    /// It reached an [`Exit::Fail`] with this message.
    Failed(Rc<str>),
    /// The program is wrong, in a way that [`check`] cannot see.
    Stuck(&'static str),
}

impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::OutOfBudget => out.write_str("the budget is used up"),
            Stop::Failed(message) => out.write_str(message),
            Stop::Stuck(reason) => write!(out, "stuck on {reason}"),
        }
    }
}

/// Runs a program that has passed [`check`]. Constants keep their values from one call to the next.
pub struct Interpreter<'p> {
    /// The steps left.
    pub budget: u64,
    program: &'p Program,
    constants: FxHashMap<FunctionId, Value>,
    /// The join points that have been declared so far.
    joins: FxHashMap<(FunctionId, Label), &'p Statement>,
    /// The variables of every call in progress.
    locals: Vec<Value>,
    stack: Vec<Continuation<'p>>,
}

/// A place in a call in progress.
#[derive(Clone, Copy)]
struct Frame<'p> {
    function: FunctionId,
    /// Where its variables start in `locals`.
    base: usize,
    statements: &'p [Statement],
    exit: &'p Exit,
}

/// What to do with a result.
enum Continuation<'p> {
    Bind(&'p [Var], Frame<'p>),
    Apply(Vec<Value>),
    Force,
    /// Holds the call too, to put it back if the run stops.
    Update(Rc<Object>, Kind),
}

enum Step<'p> {
    Run(Frame<'p>),
    Return(Value),
    ReturnMany(Vec<Value>),
}

impl<'p> Interpreter<'p> {
    pub fn new(program: &'p Program, budget: u64) -> Self {
        let (constants, joins) = Default::default();
        Interpreter { budget, program, constants, joins, locals: Vec::new(), stack: Vec::new() }
    }

    /// Calls a function that returns one value.
    pub fn call(&mut self, id: FunctionId, arguments: Vec<Value>) -> Result<Value, Stop> {
        let first = self.start_call(id, arguments);
        self.finish(first)
    }

    pub fn apply(&mut self, function: Value, arguments: Vec<Value>) -> Result<Value, Stop> {
        let first = self.start_apply(function, arguments);
        self.finish(first)
    }

    pub fn force(&mut self, value: Value) -> Result<Value, Stop> {
        let first = self.start_force(value);
        self.finish(first)
    }

    /// Takes steps out of the budget.
    fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.budget = self.budget.checked_sub(steps).ok_or(Stop::OutOfBudget)?;
        Ok(())
    }

    fn finish(&mut self, first: Result<Step<'p>, Stop>) -> Result<Value, Stop> {
        let result = first.and_then(|step| self.run(step));
        self.locals.clear();
        for continuation in self.stack.drain(..) {
            if let Continuation::Update(object, waiting) = continuation {
                object.kind.set(waiting);
            }
        }
        result
    }

    fn run(&mut self, mut step: Step<'p>) -> Result<Value, Stop> {
        loop {
            self.spend(1)?;
            step = match step {
                Step::Run(frame) => self.advance(frame)?,
                Step::Return(value) => match self.stack.pop() {
                    Some(continuation) => self.resume(continuation, value)?,
                    None => return Ok(value),
                },
                Step::ReturnMany(values) => match self.stack.pop() {
                    Some(Continuation::Bind(vars, frame)) => self.bind(frame, vars, values),
                    _ => return Err(Stop::Stuck("several results where one is expected")),
                },
            }
        }
    }

    fn resume(&mut self, continuation: Continuation<'p>, value: Value) -> Result<Step<'p>, Stop> {
        match continuation {
            Continuation::Bind(vars, frame) => Ok(self.bind(frame, vars, [value])),
            Continuation::Apply(arguments) => self.start_apply(value, arguments),
            Continuation::Force => self.start_force(value),
            Continuation::Update(object, waiting) => {
                if let Kind::Suspended(suspension, _) = waiting {
                    object.kind.set(Kind::Suspended(suspension, Progress::Done));
                }
                object.values.replace(vec![value.clone()]);
                Ok(Step::Return(value))
            }
        }
    }

    fn bind(
        &mut self,
        frame: Frame<'p>,
        vars: &[Var],
        values: impl IntoIterator<Item = Value>,
    ) -> Step<'p> {
        for (var, value) in vars.iter().zip(values) {
            self.locals[frame.base + var.index()] = value;
        }
        Step::Run(frame)
    }

    fn advance(&mut self, frame: Frame<'p>) -> Result<Step<'p>, Stop> {
        let Some((statement, statements)) = frame.statements.split_first() else {
            return self.exit(frame);
        };
        let rest = Frame { statements, ..frame };
        match statement {
            Statement::Let(_, expr) => {
                self.stack.push(Continuation::Bind(statement.binders(), rest));
                self.evaluate(expr, frame.base, self.locals.len())
            }
            Statement::LetMany(vars, id, atoms) => {
                self.stack.push(Continuation::Bind(vars, rest));
                self.start_call(*id, self.atoms(atoms, frame.base))
            }
            Statement::Join(label, ..) => {
                self.joins.insert((frame.function, *label), statement);
                Ok(Step::Run(rest))
            }
            Statement::Fill { object, field, value } => {
                let value = self.atom(value, frame.base);
                fill(&self.locals[frame.base + object.index()], *field, value)?;
                Ok(Step::Run(rest))
            }
        }
    }

    fn exit(&mut self, frame: Frame<'p>) -> Result<Step<'p>, Stop> {
        let Frame { base, .. } = frame;
        let enter = |Block { statements, exit }: &'p Block| Frame { statements, exit, ..frame };
        match frame.exit {
            Exit::Tail(expr) => self.evaluate(expr, base, base),
            Exit::ReturnMany(atoms) => {
                let values = self.atoms(atoms, base);
                self.locals.truncate(base);
                Ok(Step::ReturnMany(values))
            }
            Exit::Jump(label, atoms) => match self.joins.get(&(frame.function, *label)).copied() {
                Some(Statement::Join(_, vars, body)) => {
                    Ok(self.bind(enter(body), vars, self.atoms(atoms, base)))
                }
                _ => Err(Stop::Stuck("a jump out of scope")),
            },
            Exit::If(comparison, left, right, then, otherwise) => {
                let holds = compare(*comparison, &self.atom(left, base), &self.atom(right, base))?;
                Ok(Step::Run(enter(if holds { then } else { otherwise })))
            }
            Exit::Switch(scrutinee, cases, default) => {
                let id = self.atom(scrutinee, base).constructor();
                let id = id.ok_or(Stop::Stuck("a switch on what is no constructor"))?;
                let case = cases.iter().find(|case| case.0 == id).map(|case| &case.1);
                let body = case.or(default.as_deref());
                Ok(Step::Run(enter(body.ok_or(Stop::Stuck("a constructor without a branch"))?)))
            }
            Exit::Fail(message) => Err(Stop::Failed(message.clone())),
        }
    }

    /// Reads the operands, drops the locals from `keep` on, and only then does the work, so that
    /// a tail call leaves nothing behind.
    fn evaluate(&mut self, expr: &Expr, base: usize, keep: usize) -> Result<Step<'p>, Stop> {
        let (first, second, rest) = match expr {
            Expr::Atom(atom) | Expr::Field(atom, ..) | Expr::Force(atom) => {
                (atom, &Atom::Dummy, &[][..])
            }
            Expr::Arithmetic(_, left, right) => (left, right, &[][..]),
            Expr::Apply(function, atoms) => (function, &Atom::Dummy, &atoms[..]),
            Expr::Construct(_, atoms)
            | Expr::Call(_, atoms)
            | Expr::Closure(_, atoms)
            | Expr::Suspend(_, _, atoms) => (&Atom::Dummy, &Atom::Dummy, &atoms[..]),
        };
        let (first, second) = (self.atom(first, base), self.atom(second, base));
        let rest = self.atoms(rest, base);
        self.locals.truncate(keep);
        Ok(Step::Return(match *expr {
            Expr::Call(id, _) => return self.start_call(id, rest),
            Expr::Apply(..) => return self.start_apply(first, rest),
            Expr::Force(_) => return self.start_force(first),
            Expr::Atom(_) => first,
            Expr::Arithmetic(operator, ..) => self.calculate(operator, &first, &second)?,
            Expr::Construct(id, _) => Value::object(Kind::Constructed(id), rest),
            Expr::Field(_, id, field) => match &first {
                Value::Object(object) if first.constructor() == Some(id) => {
                    object.values.borrow()[field as usize].clone()
                }
                _ => return Err(Stop::Stuck("a field of the wrong constructor")),
            },
            Expr::Closure(id, _) => Value::object(Kind::Closure(id), rest),
            Expr::Suspend(kind, id, _) => suspend(kind, id, rest),
        }))
    }

    /// Long numbers cost their length, so that the budget bounds time and memory.
    fn calculate(
        &mut self,
        operator: Operator,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Stop> {
        self.spend(left.words().saturating_mul(right.words()) - 1)?;
        operator.apply(left, right).ok_or(Stop::Stuck("arithmetic outside the natural numbers"))
    }

    fn start_call(&mut self, id: FunctionId, arguments: Vec<Value>) -> Result<Step<'p>, Stop> {
        if !self.program[id].is_constant {
            return self.enter(id, arguments);
        }
        let memo = self
            .constants
            .entry(id)
            .or_insert_with(|| suspend(Suspension::Memo, id, Vec::new()))
            .clone();
        self.start_apply(memo, arguments)
    }

    fn enter(&mut self, id: FunctionId, arguments: Vec<Value>) -> Result<Step<'p>, Stop> {
        let Function { parameters, body, variable_count, .. } = &self.program[id];
        self.spend(u64::from(*variable_count) / 16)?;
        let base = self.locals.len();
        self.locals.resize(base + *variable_count as usize, Value::Dummy);
        let frame = Frame { function: id, base, statements: &body.statements, exit: &body.exit };
        Ok(self.bind(frame, parameters, arguments))
    }

    fn start_apply(&mut self, function: Value, arguments: Vec<Value>) -> Result<Step<'p>, Stop> {
        match (&function, function.kind()) {
            (Value::Dummy, _) => Ok(Step::Return(function)),
            (_, Some(Kind::Closure(id))) => {
                let mut all = function.parts();
                all.extend(arguments);
                let arity = self.program[id].parameters.len();
                if all.len() < arity {
                    return Ok(Step::Return(Value::object(Kind::Closure(id), all)));
                }
                self.apply_later(all.split_off(arity));
                self.enter(id, all)
            }
            (Value::Object(memo), Some(Kind::Suspended(Suspension::Memo, progress))) => {
                self.apply_later(arguments);
                self.run_suspension(memo, Suspension::Memo, progress)
            }
            _ => Err(Stop::Stuck("an application of what is no function")),
        }
    }

    fn apply_later(&mut self, arguments: Vec<Value>) {
        if !arguments.is_empty() {
            self.stack.push(Continuation::Apply(arguments));
        }
    }

    fn start_force(&mut self, value: Value) -> Result<Step<'p>, Stop> {
        match (&value, value.kind()) {
            (Value::Object(thunk), Some(Kind::Suspended(Suspension::Thunk, progress))) => {
                self.run_suspension(thunk, Suspension::Thunk, progress)
            }
            _ => Ok(Step::Return(value)),
        }
    }

    fn run_suspension(
        &mut self,
        object: &Rc<Object>,
        suspension: Suspension,
        progress: Progress,
    ) -> Result<Step<'p>, Stop> {
        match progress {
            Progress::Done => Ok(Step::Return(object.values.borrow()[0].clone())),
            Progress::Running => Err(Stop::Stuck("a value that depends on itself")),
            Progress::Waiting(id) => {
                let waiting = object.kind.replace(Kind::Suspended(suspension, Progress::Running));
                self.stack.push(Continuation::Update(object.clone(), waiting));
                if suspension == Suspension::Thunk {
                    self.stack.push(Continuation::Force);
                }
                let arguments = object.values.borrow().clone();
                self.enter(id, arguments)
            }
        }
    }

    fn atoms(&self, atoms: &[Atom], base: usize) -> Vec<Value> {
        atoms.iter().map(|atom| self.atom(atom, base)).collect()
    }

    fn atom(&self, atom: &Atom, base: usize) -> Value {
        match atom {
            Atom::Var(var) => self.locals[base + var.index()].clone(),
            Atom::Number(number) => {
                u64::try_from(&**number).map_or_else(|_| Value::Big(number.clone()), Value::Small)
            }
            Atom::Constructor(id) => Value::Constructor(*id),
            Atom::Dummy => Value::Dummy,
        }
    }
}

fn suspend(suspension: Suspension, id: FunctionId, arguments: Vec<Value>) -> Value {
    Value::object(Kind::Suspended(suspension, Progress::Waiting(id)), arguments)
}

fn compare(comparison: Comparison, left: &Value, right: &Value) -> Result<bool, Stop> {
    let ordering = match (left, right) {
        _ if comparison == Comparison::SignedLess => {
            let [left, right] = [left, right].map(|it| it.number().map(|it| Signed::decode(&it)));
            left.zip(right).map(|(left, right)| left.cmp(&right))
        }
        (Value::Small(left), Value::Small(right)) => Some(left.cmp(right)),
        _ => left.number().zip(right.number()).map(|(left, right)| left.cmp(&right)),
    };
    let ordering = ordering.ok_or(Stop::Stuck("a comparison of what is no number"))?;
    Ok(if comparison == Comparison::Equal { ordering.is_eq() } else { ordering.is_lt() })
}

fn fill(target: &Value, field: u32, value: Value) -> Result<(), Stop> {
    if let (Value::Object(object), Some(_)) = (target, target.constructor())
        && let Some(hole @ Value::Dummy) = object.values.borrow_mut().get_mut(field as usize)
    {
        *hole = value;
        return Ok(());
    }
    Err(Stop::Stuck("a store into what is no empty field"))
}
