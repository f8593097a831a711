//! Runs IR on symbolic arguments, along one path.
//!
//! Execution is by need, as laziness will make it: in `if c a (f x)`, where `if` is a function,
//! `f x` is not called on the path where `c` holds. Helpers are entered, so it does not matter how
//! a definition is divided into functions.

mod call;

use std::rc::Rc;

use num_bigint::BigInt;

use super::continuations::Continuations;
use super::needs::{Need, Needs};
use super::report::Obstacle;
use super::routine::{Knowledge, Routine, Shape};
use super::symbolic::{Condition, Factor, Head, Path, Polynomial, Tag, Value};
use miniagdac_ir::{
    Atom, Block, Comparison, ConstructorId, Exit, Expr, Function, FunctionId, Label, Operator,
    Program, Statement, Var,
};

/// The most statements and exits on one path, which also bounds the depth of this recursion.
const MOST_STEPS: usize = 600;
/// The largest [`Polynomial::size`] of a number.
pub const LARGEST_NUMBER: usize = 200;
const HIGHEST_DEGREE: usize = 6;
/// The most constructors of a sum that is taken apart, each of which has one field or none.
const SMALL_SUM: usize = 4;

/// Why execution stops short of a value.
pub enum Stop {
    Fail(Rc<str>),
    Obstacle(Obstacle),
    /// It can go on once this has been looked into.
    Lemma(Routine),
    /// The result is a function that waits for this many arguments.
    Waits(usize),
}

impl Stop {
    pub fn into_obstacle(self) -> Obstacle {
        match self {
            Stop::Obstacle(obstacle) => obstacle,
            Stop::Fail(_) | Stop::Lemma(_) | Stop::Waits(_) => Obstacle::Opaque,
        }
    }
}

impl From<Obstacle> for Stop {
    fn from(obstacle: Obstacle) -> Stop {
        Stop::Obstacle(obstacle)
    }
}

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub program: &'a Program,
    pub knowledge: &'a Knowledge,
    /// The routines that are being solved.
    pub routines: &'a [Routine],
    pub calls: Calls<'a>,
}

/// What a call of one of the routines does.
#[derive(Clone, Copy)]
pub enum Calls<'a> {
    /// It gives a [`Head::Recursion`].
    Recorded(&'a Recording),
    /// It runs the candidate for that routine.
    Run(&'a [Function]),
}

#[derive(Clone)]
pub struct Recording {
    /// For each routine, a bit for each argument that it may use. The others are not computed.
    pub used: Vec<u64>,
    pub continuations: Option<Continuations>,
}

/// What happened on a path.
pub struct Run {
    pub value: Value,
    pub needs: Needs,
    /// The differences that the code took to be at least 0.
    pub differences: Vec<Polynomial>,
    pub has_used_lemma: bool,
}

impl<'a> Setting<'a> {
    /// Runs the original body of a routine on its symbols.
    pub fn run_original(self, routine: &Routine, path: &mut Path) -> Result<Run, Stop> {
        let mut executor = Executor::new(self, path, false);
        let mut symbols = 0;
        let extra = vec![Shape::Hole; routine.extra];
        let arguments = executor.fill(&[&routine.shapes[..], &extra].concat(), &mut symbols);
        let (own, rest) = arguments.split_at(routine.shapes.len());
        let result = executor.enter(&self.program[routine.function], own);
        let result =
            rest.iter().fold(result, |result, extra| executor.apply_extra(result?, *extra));
        executor.finish(result)
    }

    /// Runs generated code on its symbols, with every statement in order.
    pub fn run_candidate(self, candidate: &'a Function, path: &mut Path) -> Result<Run, Stop> {
        let mut executor = Executor::new(self, path, true);
        let arguments = executor.fill(&vec![Shape::Hole; candidate.parameters.len()], &mut 0);
        let result = executor.enter(candidate, &arguments);
        executor.finish(result)
    }
}

#[derive(Clone)]
enum Object {
    Scalar(Polynomial),
    Dummy,
    Construct(Tag, Rc<[Object]>),
    /// It may hold all the arguments of an opaque function that waits for extra ones.
    Closure(FunctionId, Rc<[CellId]>),
}

#[derive(Clone, Copy)]
struct CellId(usize);

#[derive(Clone, Copy)]
struct FrameId(usize);

enum Cell<'a> {
    Argument(u32),
    Pending(&'a Expr, FrameId),
    Done(Object),
}

#[derive(Default)]
struct Frame<'a> {
    variables: Vec<(Var, CellId)>,
    /// The join points that have not been entered yet.
    joins: Vec<(Label, &'a [Var], &'a Block)>,
}

struct Executor<'a, 'p, 'b> {
    setting: Setting<'a>,
    path: &'p mut Path<'b>,
    is_eager: bool,
    cells: Vec<Cell<'a>>,
    frames: Vec<Frame<'a>>,
    steps: usize,
    needs: Needs,
    differences: Vec<Polynomial>,
    has_used_lemma: bool,
}

impl<'a, 'p, 'b> Executor<'a, 'p, 'b> {
    fn new(setting: Setting<'a>, path: &'p mut Path<'b>, is_eager: bool) -> Self {
        Executor {
            setting,
            path,
            is_eager,
            cells: Vec::new(),
            frames: Vec::new(),
            steps: 0,
            needs: Needs::default(),
            differences: Vec::new(),
            has_used_lemma: false,
        }
    }

    fn finish(mut self, result: Result<Object, Stop>) -> Result<Run, Stop> {
        let value = match result.and_then(|object| self.reify_result(&object)) {
            Ok(value) => value,
            Err(Stop::Fail(message)) => Value::failure(message),
            Err(stop) => return Err(stop),
        };
        let Executor { needs, differences, has_used_lemma, .. } = self;
        Ok(Run { value, needs, differences, has_used_lemma })
    }

    fn cell(&mut self, cell: Cell<'a>) -> CellId {
        self.cells.push(cell);
        CellId(self.cells.len() - 1)
    }

    fn step(&mut self) -> Result<(), Stop> {
        self.steps += 1;
        match self.steps <= MOST_STEPS && self.path.budget.spend(1) {
            true => Ok(()),
            false => Err(Obstacle::Budget.into()),
        }
    }

    fn enter(&mut self, function: &'a Function, arguments: &[CellId]) -> Result<Object, Stop> {
        let variables = function.parameters.iter().copied().zip(arguments.iter().copied());
        self.frames.push(Frame { variables: variables.collect(), joins: Vec::new() });
        self.block(&function.body, FrameId(self.frames.len() - 1))
    }

    fn block(&mut self, block: &'a Block, frame: FrameId) -> Result<Object, Stop> {
        for statement in &block.statements {
            self.step()?;
            self.statement(statement, frame)?;
        }
        self.step()?;
        match &block.exit {
            Exit::Tail(expr) => self.expr(expr, frame),
            Exit::Jump(label, arguments) => self.jump(*label, arguments, frame),
            Exit::If(comparison, left, right, yes, no) => {
                let (left, right) = (self.number(left, frame)?, self.number(right, frame)?);
                let is_less = self.path.is_less(&left, &right);
                let holds = match comparison {
                    Comparison::Less => is_less,
                    Comparison::SignedLess => return Err(Obstacle::Data.into()),
                    Comparison::Equal => !is_less && !self.path.is_less(&right, &left),
                };
                self.block(if holds { yes } else { no }, frame)
            }
            Exit::Switch(subject, branches, default) => {
                let subject = self.operand(subject, frame)?;
                let branch = self.select(&subject, branches, default.as_deref())?;
                self.block(branch, frame)
            }
            Exit::Fail(message) => Err(Stop::Fail(message.clone())),
            Exit::ReturnMany(_) => Err(Obstacle::Lowered.into()),
        }
    }

    fn statement(&mut self, statement: &'a Statement, frame: FrameId) -> Result<(), Stop> {
        match statement {
            Statement::Let(var, expr) => {
                let cell = match expr {
                    Expr::Atom(atom) => self.cell_of(atom, frame),
                    _ => self.cell(Cell::Pending(expr, frame)),
                };
                self.frames[frame.0].variables.push((*var, cell));
                // Making a closure needs nothing, and lets a call see which function it is.
                if self.is_eager || self.makes_closure(expr) {
                    self.force(cell)?;
                }
            }
            Statement::Join(label, parameters, body) => {
                self.frames[frame.0].joins.push((*label, parameters, body));
            }
            Statement::LetMany(..) | Statement::Fill { .. } => return Err(Obstacle::Lowered.into()),
        }
        Ok(())
    }

    fn jump(&mut self, label: Label, arguments: &[Atom], frame: FrameId) -> Result<Object, Stop> {
        let arguments = self.cells_of(arguments, frame);
        let Frame { variables, joins } = &mut self.frames[frame.0];
        let position = joins.iter().position(|join| join.0 == label).ok_or(Obstacle::Lowered)?;
        let (_, parameters, body) = joins.swap_remove(position);
        variables.extend(parameters.iter().copied().zip(arguments));
        self.block(body, frame)
    }

    fn select(
        &mut self,
        subject: &Object,
        branches: &'a [(ConstructorId, Block)],
        default: Option<&'a Block>,
    ) -> Result<&'a Block, Stop> {
        let (tested, otherwise) = match (default, branches.split_last()) {
            (Some(default), _) => (branches, default),
            (None, Some((last, others))) => (others, &last.1),
            (None, None) => return Err(Obstacle::Data.into()),
        };
        let chosen = match subject {
            Object::Construct(tag, _) => tested.iter().find(|branch| branch.0 == tag.constructor),
            Object::Scalar(unknown) => {
                let unknown = unknown.as_factor().ok_or(Obstacle::Data)?;
                self.needs.add(Need::Data(unknown.clone()));
                tested.iter().find(|branch| {
                    self.path.decide(&Condition::Is(unknown.clone().into(), self.tag(branch.0)))
                })
            }
            Object::Dummy | Object::Closure(..) => return Err(Obstacle::Data.into()),
        };
        Ok(chosen.map_or(otherwise, |branch| &branch.1))
    }

    fn tag(&self, constructor: ConstructorId) -> Tag {
        Tag { constructor, choices: self.setting.program[constructor].siblings.len() }
    }

    fn cell_of(&mut self, atom: &Atom, frame: FrameId) -> CellId {
        let object = match atom {
            Atom::Var(var) => {
                let mut variables = self.frames[frame.0].variables.iter().rev();
                return variables.find(|entry| entry.0 == *var).expect("the IR is well scoped").1;
            }
            Atom::Number(number) => {
                Object::Scalar(Polynomial::constant(BigInt::from((**number).clone())))
            }
            Atom::Constructor(constructor) => Object::Construct(self.tag(*constructor), [].into()),
            Atom::Dummy => Object::Dummy,
        };
        self.cell(Cell::Done(object))
    }

    fn cells_of(&mut self, atoms: &[Atom], frame: FrameId) -> Vec<CellId> {
        atoms.iter().map(|atom| self.cell_of(atom, frame)).collect()
    }

    fn force(&mut self, cell: CellId) -> Result<Object, Stop> {
        let object = match self.cells[cell.0] {
            Cell::Done(ref object) => return Ok(object.clone()),
            Cell::Pending(expr, frame) => self.expr(expr, frame)?,
            Cell::Argument(position) => {
                self.needs.add(Need::Value(Factor::Symbol(position)));
                Object::Scalar(Polynomial::symbol(position))
            }
        };
        self.cells[cell.0] = Cell::Done(object.clone());
        Ok(object)
    }

    fn operand(&mut self, atom: &Atom, frame: FrameId) -> Result<Object, Stop> {
        let cell = self.cell_of(atom, frame);
        self.force(cell)
    }

    fn number(&mut self, atom: &Atom, frame: FrameId) -> Result<Polynomial, Stop> {
        let Object::Scalar(number) = self.operand(atom, frame)? else {
            return Err(Obstacle::Data.into());
        };
        if let Some(unknown @ (Factor::Symbol(_) | Factor::Opaque(_))) = number.as_factor() {
            self.needs.add(Need::Number(unknown.clone()));
        }
        Ok(number)
    }

    fn expr(&mut self, expr: &'a Expr, frame: FrameId) -> Result<Object, Stop> {
        match expr {
            Expr::Atom(atom) => self.operand(atom, frame),
            Expr::Arithmetic(operator, left, right) => {
                let (left, right) = (self.number(left, frame)?, self.number(right, frame)?);
                let result = self.arithmetic(*operator, &left, &right).ok_or(Obstacle::Data)?;
                match result.size() <= LARGEST_NUMBER && result.degree() <= HIGHEST_DEGREE {
                    true => Ok(Object::Scalar(result)),
                    false => Err(Obstacle::Budget.into()),
                }
            }
            Expr::Construct(constructor, fields) => {
                let fields = fields.iter().map(|field| self.operand(field, frame));
                let fields = fields.collect::<Result<_, _>>()?;
                Ok(Object::Construct(self.tag(*constructor), fields))
            }
            Expr::Field(subject, constructor, position) => {
                let subject = self.operand(subject, frame)?;
                self.field(subject, self.tag(*constructor), *position)
            }
            Expr::Call(function, arguments) => {
                let arguments = self.cells_of(arguments, frame);
                self.call(*function, &arguments)
            }
            Expr::Closure(function, captured) => self.close(*function, captured, frame),
            Expr::Apply(function, arguments) => {
                let function = self.operand(function, frame)?;
                let arguments = self.cells_of(arguments, frame);
                self.apply(function, &arguments)
            }
            Expr::Suspend(..) | Expr::Force(_) => Err(Obstacle::Lazy.into()),
        }
    }

    fn arithmetic(
        &mut self,
        operator: Operator,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Option<Polynomial> {
        Some(match operator {
            Operator::Add => left + right,
            Operator::Subtract if self.path.is_less(left, right) => Polynomial::constant(0),
            Operator::Subtract => left - right,
            Operator::SubtractSmaller => {
                let difference = left - right;
                self.differences.push(difference.clone());
                difference
            }
            Operator::Multiply => left * right,
            Operator::Divide => self.path.divide(left, right),
            Operator::Remainder => left - &(right * &self.path.divide(left, right)),
            Operator::Signed(_) => return None,
        })
    }

    /// Of unknown values, only tuples, small sums and recursive results may be taken apart.
    fn field(&mut self, subject: Object, tag: Tag, position: u32) -> Result<Object, Stop> {
        let unknown = match &subject {
            Object::Construct(own, fields) if *own == tag => {
                return Ok(fields[position as usize].clone());
            }
            Object::Scalar(scalar) => scalar.as_factor(),
            Object::Construct(..) | Object::Dummy | Object::Closure(..) => None,
        };
        let program = self.setting.program;
        let is_small = || {
            let mut siblings = program[tag.constructor].siblings.clone();
            tag.choices <= SMALL_SUM
                && siblings.all(|id| program[ConstructorId(id)].fields.len() <= 1)
        };
        let unknown = unknown
            .filter(|unknown| tag.choices == 1 || is_small() || unknown.as_recursion().is_some());
        let subject = unknown.ok_or(Obstacle::Data)?.clone().into();
        Ok(self.opaque(Head::Field(tag, position), vec![subject]))
    }

    fn opaque(&mut self, head: Head, children: Vec<Value>) -> Object {
        let result = self.path.opaque(head, children);
        self.needs.add_value(&result);
        self.reflect(&result)
    }
}
