//! The state in which one block is checked: what is in scope, and what is known of it.

use std::cell::Cell;
use std::rc::Rc;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use crate::Kernel;
use crate::budget::{Budget, MEMORY_LIMIT};
use crate::conversion::Comparisons;
use crate::error::{Error, Fault, Flaw, Result, require};
use crate::functions::Modes;
use crate::sizes::Bound;
use crate::syntax::{
    ConstructorId, DataId, DataKind, DataType, Function, FunctionId, Index, Name, Position,
    Relevance, Term,
};
use crate::termination::{Origin, Recursion};
use crate::value::{Environment, Head, Moment, Node, Unfolding, Value, Variable};

pub struct Checker<'a> {
    pub kernel: &'a Kernel,
    pub arena: &'a Bump,
    pub budget: Budget<'a>,
    pub position: Position,

    /// The block's own declarations, once their signatures are checked. Nothing else is known of
    /// them: its functions do not unfold, and its data types have no constructors to use.
    pub own_functions: &'a [Function],
    pub own_data_types: &'a [DataType],
    pub own_formers: &'a [Rc<Term>],

    /// The variables in scope, outermost first. The environment has their values too.
    pub context: Vec<(&'a Name, Typed<'a>)>,
    pub environment: Environment<'a>,
    /// So many variables were bound outside the nearest erased term, where they may all be used.
    pub resurrected: usize,
    /// The variables that are solved, oldest solution first, each with a serial number.
    solved: Vec<(&'a Variable<'a>, u64)>,
    serial: u64,

    /// One value for each function, so that a constant is unfolded once.
    pub constants: FxHashMap<FunctionId, Value<'a>>,
    pub comparisons: Comparisons,
    pub recursion: Recursion<'a>,
    pub modes: Modes,
}

/// What a variable stands for, or a pattern is matched against.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub value: Value<'a>,
    pub ty: Value<'a>,
    pub relevance: Relevance,
    pub origin: Option<Origin>,
}

impl<'a> Typed<'a> {
    pub fn new(value: Value<'a>, ty: Value<'a>, relevance: Relevance) -> Self {
        Typed { value, ty, relevance, origin: None }
    }
}

impl<'a> Checker<'a> {
    pub fn new(kernel: &'a Kernel, arena: &'a Bump) -> Self {
        Checker {
            kernel,
            arena,
            budget: Budget { steps: kernel.budget, interrupt: &kernel.interrupt },
            position: Position(0),
            own_functions: &[],
            own_data_types: &[],
            own_formers: &[],
            context: Vec::new(),
            environment: Environment::default(),
            resurrected: 0,
            solved: Vec::new(),
            serial: 0,
            constants: FxHashMap::default(),
            comparisons: Comparisons::default(),
            recursion: Recursion::default(),
            modes: Modes::default(),
        }
    }

    /// The first fault ends the check, so no state needs mending after one.
    pub fn run<T>(
        mut self,
        check: impl FnOnce(&mut Self) -> Result<T>,
    ) -> std::result::Result<T, Error> {
        check(&mut self).map_err(|fault| Error { position: self.position, fault: *fault })
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        let memory = self.arena.allocated_bytes() + self.comparisons.bytes();
        require(memory <= MEMORY_LIMIT, || Fault::OutOfMemory)?;
        self.budget.spend(steps)
    }

    pub fn step(&mut self) -> Result<()> {
        self.spend(1)
    }

    pub fn at<T>(
        &mut self,
        position: Position,
        check: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.position, position);
        let result = check(self)?;
        self.position = outer;
        Ok(result)
    }

    /// Forgets afterwards what `check` binds and solves.
    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (bound, environment) = (self.context.len(), self.environment);
        let (solved, matched) = (self.solved.len(), self.recursion.matched.len());
        let result = check(self)?;
        self.context.truncate(bound);
        self.environment = environment;
        self.solved.drain(solved..).for_each(|(variable, _)| variable.solution.set(None));
        self.recursion.matched.truncate(matched);
        Ok(result)
    }

    pub fn bind(&mut self, name: &'a Name, meaning: Typed<'a>) {
        self.context.push((name, meaning));
        self.environment = self.environment.with(meaning.value, self.arena);
    }

    pub fn lookup(&self, index: Index) -> Result<(&'a Name, Typed<'a>)> {
        Ok(*self.context.iter().nth_back(index.0 as usize).ok_or(Flaw::Unbound)?)
    }

    pub fn is_resurrected(&self, index: Index) -> bool {
        index.0 as usize >= self.context.len() - self.resurrected
    }

    pub fn allocate(&self, node: Node<'a>) -> Value<'a> {
        self.arena.alloc(node)
    }

    pub fn call(&self, head: Head<'a>, arguments: &'a [Value<'a>]) -> Value<'a> {
        self.allocate(Node::Call(head, arguments, Cell::new(Unfolding::Unknown)))
    }

    pub fn variable(&mut self, bound: Option<Bound<'a>>) -> &'a Variable<'a> {
        self.serial += 1;
        self.arena.alloc(Variable { id: self.serial, solution: Cell::new(None), bound })
    }

    /// A term of which nothing is known.
    pub fn unknown(&mut self) -> Value<'a> {
        let variable = self.variable(None);
        self.call(Head::Variable(variable), &[])
    }

    /// The variable must have no solution yet, and must not occur in this one.
    pub fn solve(&mut self, variable: &'a Variable<'a>, solution: Value<'a>) {
        self.serial += 1;
        variable.solution.set(Some(solution));
        self.solved.push((variable, self.serial));
    }

    pub fn solutions(&self) -> Vec<Value<'a>> {
        self.solved.iter().filter_map(|(variable, _)| variable.solution.get()).collect()
    }

    pub fn now(&self) -> Moment {
        self.moment(self.solved.len())
    }

    /// Whether every solution of that moment still stands.
    pub fn still_holds(&self, then: Moment) -> bool {
        then.height <= self.solved.len() && self.moment(then.height) == then
    }

    fn moment(&self, height: usize) -> Moment {
        Moment { height, serial: self.solved[..height].last().map_or(0, |&(_, serial)| serial) }
    }

    pub fn function(&self, id: FunctionId) -> Result<&'a Function> {
        let mut functions = self.kernel.functions.iter().chain(self.own_functions);
        Ok(functions.nth(id.0 as usize).ok_or(Flaw::Unbound)?)
    }

    pub fn data(&self, id: DataId) -> Result<&'a DataType> {
        let mut types = self.kernel.data_types.iter().chain(self.own_data_types);
        Ok(types.nth(id.0 as usize).ok_or(Flaw::Unbound)?)
    }

    pub fn is_own_data(&self, id: DataId) -> bool {
        id.0 as usize >= self.kernel.data_types.len()
    }

    pub fn is_inductive(&self, id: DataId) -> Result<bool> {
        Ok(self.data(id)?.kind != DataKind::SizedCodata)
    }

    pub fn owner(&self, id: ConstructorId) -> Result<DataId> {
        Ok(self.kernel.constructors.get(id.0 as usize).ok_or(Flaw::Unbound)?.0)
    }
}
