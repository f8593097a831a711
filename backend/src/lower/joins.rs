//! Join points. Every way into one must leave each variable in the same place.
//!
//! The jumps from outside are lowered first and left open. The places are then chosen to suit them
//! all, and a jump back from a loop's body follows that choice.

use cranelift_codegen::ir::{self as clif, Value};
use miniagdac_erase::ir::{Atom, Label, Var};

use super::Lowering;
use super::frame::{Place, State};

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
pub struct Edge {
    block: clif::Block,
    state: State,
    arguments: Vec<Value>,
}

impl Lowering<'_, '_> {
    pub(super) fn jump(&mut self, label: Label, atoms: &[Atom]) {
        let arguments = self.read_all(atoms);
        match &mut self.targets[label.0 as usize] {
            Target::Ahead(edges) => {
                let block = self.emitter.block();
                self.emitter.jump(block, &[]);
                edges.push(Edge { block, state: std::mem::take(&mut self.state), arguments });
            }
            Target::Behind(block, passed) => {
                let (block, passed) = (*block, passed.clone());
                self.jump_passing(block, arguments, &passed);
            }
        }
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

    /// Gives whether anything jumps to it.
    pub(super) fn start_join(&mut self, label: Label, parameters: &[Var], residents: u32) -> bool {
        let join = &self.liveness.joins[label.0 as usize];
        let Target::Ahead(edges) = std::mem::take(&mut self.targets[label.0 as usize]) else {
            unreachable!("a join point starts once")
        };
        if edges.is_empty() {
            return false;
        }
        let mut arguments = self.merge(edges, &join.entry.live, parameters.len());
        self.state.residents = residents;
        if join.is_loop {
            if join.has_call {
                self.save();
            }
            let in_registers = self.state.places.iter().filter(|place| place.register.is_some());
            let passed: Vec<Var> = in_registers.map(|place| place.var).collect();
            let block = self.emitter.block();
            self.jump_passing(block, arguments, &passed);
            arguments = self.start_receiving(block, parameters.len(), &passed);
            self.state.reserved = 0;
            self.targets[label.0 as usize] = Target::Behind(block, passed);
        }
        self.define_all(parameters, &arguments);
        true
    }

    /// A variable keeps a slot that it has on every edge. It is in a register if it lacks one, or
    /// if it is in one on every edge.
    fn merge(&mut self, edges: Vec<Edge>, live: &[Var], count: usize) -> Vec<Value> {
        let mut state = State::default();
        state.reserved = edges.iter().map(|edge| edge.state.reserved).min().unwrap_or(0);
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
            state.places.push(Place { var, register, slot });
        }
        let block = self.emitter.block();
        for edge in edges {
            self.emitter.start(edge.block, 0);
            self.state = edge.state;
            self.jump_passing(block, edge.arguments, &passed);
        }
        self.state = state;
        self.start_receiving(block, count, &passed)
    }
}
