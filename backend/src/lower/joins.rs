//! Join points. Every way into one must leave each variable in the same place.
//!
//! The jumps from outside are lowered first and left open. The places are then chosen to suit them
//! all, and a jump back from a loop's body follows that choice.

use cranelift_codegen::ir::{self as clif, Value};
use miniagdac_ir::{Atom, Block, Label, Var};

use super::Lowering;
use super::arithmetic::Number;
use super::frame::{Place, State};
use super::versions::Version;

#[derive(Clone)]
pub enum Target {
    Ahead(Vec<Edge>),
    /// The start of a loop, which takes its arguments and then these variables.
    Behind(clif::Block, Vec<Var>),
}

impl Default for Target {
    fn default() -> Target {
        Target::Ahead(Vec::new())
    }
}

/// A jump that is still to be completed, in an empty block.
#[derive(Clone)]
pub struct Edge {
    pub block: clif::Block,
    pub state: State,
    pub arguments: Vec<Number>,
}

fn values(numbers: &[Number]) -> Vec<Value> {
    numbers.iter().map(|number| number.value).collect()
}

/// The largest of some bounds, if all are known.
fn widest(mut maxima: impl Iterator<Item = Option<u64>>) -> Option<u64> {
    maxima.try_fold(0, |widest, maximum| Some(maximum?.max(widest)))
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn jump(&mut self, label: Label, atoms: &[Atom]) {
        let arguments = atoms.iter().map(|atom| self.number(atom)).collect();
        self.jump_with(label, arguments);
    }

    pub(super) fn jump_with(&mut self, label: Label, arguments: Vec<Number>) {
        if self.versions.current == Version::Fast && self.liveness.joins[label].is_loop {
            self.keep_small(label, &arguments);
            if self.next_round(label, &arguments) {
                return;
            }
        }
        if let Target::Behind(block, passed) = &self.targets[label] {
            return self.jump_passing(*block, values(&arguments), &passed.clone());
        }
        let edge = self.leave_open(arguments);
        if let Target::Ahead(edges) = &mut self.targets[label] {
            edges.push(edge);
        }
    }

    pub(super) fn leave_open(&mut self, arguments: Vec<Number>) -> Edge {
        let block = self.emitter.block();
        self.emitter.jump(block, &[]);
        Edge { block, state: std::mem::take(&mut self.state), arguments }
    }

    fn jump_passing(&mut self, block: clif::Block, mut arguments: Vec<Value>, passed: &[Var]) {
        arguments.extend(passed.iter().map(|&var| self.read_variable(var)));
        self.emitter.jump(block, &arguments);
    }

    /// Starts a block that `jump_passing` leads to, and gives its arguments.
    fn start_receiving(&mut self, block: clif::Block, count: usize, passed: &[Var]) -> Vec<Value> {
        let mut values = self.emitter.start(block, count + passed.len());
        let mut received = values.split_off(count).into_iter();
        for place in self.state.places.iter_mut().filter(|place| passed.contains(&place.var)) {
            place.register = received.next();
        }
        values
    }

    /// Lowers a join point at which so many residents are in scope.
    pub(super) fn join(&mut self, label: Label, body: &'a Block, residents: u32) {
        let join = &self.liveness.joins[label];
        let edges = match std::mem::take(&mut self.targets[label]) {
            Target::Ahead(edges) if !edges.is_empty() => edges,
            _ => return,
        };
        let arguments = self.merge(edges, &join.entry.live);
        self.state.residents = residents;
        if !join.is_loop {
            self.bind_arguments(&join.parameters, &arguments);
            self.block(body, join.start);
        } else if self.is_worth_versioning(label, body) {
            self.version_loop(label, &arguments, body);
        } else {
            self.repeat(label, &arguments, body);
        }
    }

    pub(super) fn bind_arguments(&mut self, parameters: &[Var], arguments: &[Number]) {
        for (&parameter, argument) in parameters.iter().zip(arguments) {
            self.define(parameter, argument.value);
            if let Some(maximum) = argument.maximum {
                self.state.limit(parameter, maximum);
            }
        }
    }

    /// Lowers a loop, and the first jump to it.
    pub(super) fn repeat(&mut self, label: Label, arguments: &[Number], body: &'a Block) {
        let join = &self.liveness.joins[label];
        if join.has_call {
            self.save();
        }
        let in_registers = self.state.places.iter().filter(|place| place.register.is_some());
        let passed: Vec<Var> = in_registers.map(|place| place.var).collect();
        let block = self.emitter.block();
        self.jump_passing(block, values(arguments), &passed);
        let arguments = self.start_receiving(block, arguments.len(), &passed);
        self.state.reserved = 0;
        self.define_all(&join.parameters, &arguments);
        self.targets[label] = Target::Behind(block, passed);
        if self.versions.current == Version::Fast {
            self.assume_small(label);
            self.unroll(label, body);
        } else {
            self.block(body, join.start);
        }
        self.targets[label] = Target::default();
    }

    /// A variable keeps a slot that it has on every edge. It is in a register if it lacks one, or
    /// if it is in one on every edge.
    pub(super) fn merge(&mut self, edges: Vec<Edge>, live: &[Var]) -> Vec<Number> {
        let reserved = edges.iter().map(|edge| edge.state.reserved).min().unwrap_or(0);
        let mut state = State { reserved, ..State::default() };
        let mut passed = Vec::new();
        for &var in live {
            let places = || edges.iter().map(|edge| edge.state.place(var));
            let first = edges[0].state.place(var);
            let slot = first.slot.filter(|_| places().all(|place| place.slot == first.slot));
            let register =
                first.register.filter(|_| places().all(|it| it.register == first.register));
            if register.is_none() && (slot.is_none() || places().all(|it| it.register.is_some())) {
                passed.push(var);
            }
            let maximum = widest(places().map(|place| place.maximum));
            state.places.push(Place { var, register, slot, maximum });
        }
        let maximum = |index: usize| widest(edges.iter().map(|edge| edge.arguments[index].maximum));
        let maxima: Vec<_> = (0..edges[0].arguments.len()).map(maximum).collect();
        let block = self.emitter.block();
        for edge in edges {
            self.emitter.start(edge.block, 0);
            self.state = edge.state;
            self.jump_passing(block, values(&edge.arguments), &passed);
        }
        self.state = state;
        let values = self.start_receiving(block, maxima.len(), &passed);
        values.into_iter().zip(maxima).map(|(value, maximum)| Number::new(value, maximum)).collect()
    }
}
