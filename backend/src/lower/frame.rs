//! Where each live variable is: in a register, in a slot of the frame, or both.
//!
//! The collector sees slots and never registers. So a call saves every live variable that has no
//! slot yet, and the next use loads it again. A request to the runtime is on a cold path, and must
//! not cost the others a slot: it passes the pointers through the scratch words instead.
//!
//! Small numbers could stay in callee-saved registers. That measures no faster in loops, and a fifth
//! slower in recursion, since Cranelift then saves those registers on every path.

use cranelift_codegen::ir::{self as clif, Value};
use miniagdac_ir::{Atom, Var};
use miniagdac_runtime::layout::{Request, Service};
use miniagdac_runtime::tables::Site;

use super::{Lowering, objects};
use crate::analysis::liveness::PointId;
use crate::helpers::suspensions::Frame;

#[derive(Clone, Copy)]
pub struct Place {
    pub var: Var,
    pub register: Option<Value>,
    pub slot: Option<u32>,
    /// The most that it can be on this path, if it is a number.
    pub maximum: Option<u64>,
}

#[derive(Clone, Default)]
pub struct State {
    pub places: Vec<Place>,
    /// How many residents are in scope. They have the first slots, in order.
    pub residents: u32,
    /// How many words can be allocated without a check.
    pub reserved: usize,
    /// How many more rounds of an unrolled loop follow on this path, before it jumps back.
    pub rounds: usize,
}

impl State {
    pub fn place(&self, var: Var) -> Place {
        *self.places.iter().find(|place| place.var == var).expect("a live variable has a place")
    }

    /// Notes that a number is at most `maximum`.
    pub fn limit(&mut self, var: Var, maximum: u64) {
        for place in self.places.iter_mut().filter(|place| place.var == var) {
            place.maximum = Some(maximum.min(place.maximum.unwrap_or(maximum)));
        }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn define(&mut self, var: Var, value: Value) {
        if self.liveness.is_resident[var] {
            self.resident_slots[var] = Some(self.state.residents);
            self.emitter.store_slot(self.state.residents, value);
            self.state.residents += 1;
        } else {
            self.state.places.push(Place { var, register: Some(value), slot: None, maximum: None });
        }
    }

    pub(super) fn define_all(&mut self, vars: &[Var], values: &[Value]) {
        vars.iter().zip(values).for_each(|(&var, &value)| self.define(var, value));
    }

    pub(super) fn read(&mut self, atom: &Atom) -> Value {
        match objects::static_atom(self.emitter.tables, self.statics, atom) {
            Ok(word) => self.emitter.word(word),
            Err(var) => self.read_variable(var),
        }
    }

    pub(super) fn read_variable(&mut self, var: Var) -> Value {
        if let Some(slot) = self.resident_slots[var] {
            return self.emitter.load_slot(slot);
        }
        let place = self.state.places.iter_mut().find(|place| place.var == var);
        let place = place.expect("a live variable has a place");
        let load = || self.emitter.load_slot(place.slot.expect("what is in no register is saved"));
        *place.register.get_or_insert_with(load)
    }

    pub(super) fn read_all(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|atom| self.read(atom)).collect()
    }

    /// Reads a statement's operands, and then moves past it.
    pub(super) fn read_last(&mut self, atoms: &[Atom], after: PointId) -> Vec<Value> {
        let values = self.read_all(atoms);
        self.advance(after);
        values
    }

    pub(super) fn advance(&mut self, to: PointId) {
        self.forget_dead(to);
        self.retire(to);
    }

    pub(super) fn forget_dead(&mut self, at: PointId) {
        self.state.places.retain(|place| self.liveness.points[at].live.contains(&place.var));
        self.point = at;
        if at == PointId::END {
            self.state.residents = 0;
        }
    }

    /// Clears the slots of the residents that have just died.
    pub(super) fn retire(&mut self, at: PointId) {
        for &var in &self.liveness.points[at].retired {
            if let Some(slot) = self.resident_slots[var].filter(|_| self.is_root(var)) {
                let zero = self.emitter.constant(0);
                self.emitter.store_slot(slot, zero);
            }
        }
    }

    fn is_root(&self, var: Var) -> bool {
        self.values[var].may_be_pointer()
    }

    fn site(&self) -> Site {
        let roots = self.state.places.iter().filter(|place| self.is_root(place.var));
        let slots = roots.filter_map(|place| place.slot).collect();
        Site {
            node: self.nodes[self.point],
            prefix: self.state.residents,
            slots,
            ..Site::default()
        }
    }

    /// Moves every variable to a slot, and gives the site of a call from here.
    pub(super) fn save(&mut self) -> Site {
        for index in 0..self.state.places.len() {
            let Place { register, slot, .. } = self.state.places[index];
            let slot = slot.unwrap_or_else(|| {
                let slot = self.free_slot();
                self.emitter.store_slot(slot, register.expect("what has no slot is in a register"));
                slot
            });
            let place = &mut self.state.places[index];
            (place.register, place.slot) = (None, Some(slot));
        }
        self.state.reserved = 0;
        self.site()
    }

    pub(super) fn save_for_suspension(&mut self) -> Frame {
        Frame { site: self.save(), slot: self.free_slot() }
    }

    fn free_slot(&self) -> u32 {
        let is_free = |&slot: &u32| self.state.places.iter().all(|place| place.slot != Some(slot));
        (self.resident_count..).find(is_free).expect("there is no last slot")
    }

    /// Makes a request that may collect, on operands in the first scratch words. Gives how many
    /// scratch words are in use.
    pub(super) fn request(
        &mut self,
        service: Service,
        operands: &[Value],
        operand: impl FnOnce(&mut Self, u32) -> u32,
    ) -> usize {
        let mut roots = operands.to_vec();
        let mut moving = Vec::new();
        for (index, place) in self.state.places.iter().enumerate() {
            if let Some(value) = place.register.filter(|_| self.is_root(place.var)) {
                moving.push(index);
                roots.extend(place.slot.is_none().then_some(value));
            }
        }
        self.emitter.store_scratch(0, &roots);
        let count = roots.len() as u32;
        let request = Request { service, roots: count, operand: operand(self, count) };
        self.emitter.request(request, Some(self.site()));
        let moved = self.emitter.load_scratch(operands.len(), roots.len() - operands.len());
        let mut moved = moved.into_iter();
        for index in moving {
            let place = &mut self.state.places[index];
            place.register = if place.slot.is_none() { moved.next() } else { None };
        }
        roots.len()
    }

    /// Ends the fast path with its results, and lowers the slow path that starts at `cold`. Both
    /// continue with the variables where the fast path has them.
    pub(super) fn rejoin(
        &mut self,
        cold: clif::Block,
        results: &[Value],
        slow_path: impl FnOnce(&mut Self) -> Vec<Value>,
    ) -> Vec<Value> {
        let (fast, next) = (self.emitter.block(), self.emitter.block());
        let mut state = self.state.clone();
        self.emitter.jump(fast, &[]);

        self.emitter.start(cold, 0);
        let was_cold = std::mem::replace(&mut self.emitter.is_cold, true);
        let mut slow_values = slow_path(self);
        self.emitter.is_cold = was_cold;
        let mut fast_values = results.to_vec();
        let mut changed = Vec::new();
        for place in &mut state.places {
            if let Some(value) = &mut place.register {
                let slow_value = self.read_variable(place.var);
                if slow_value != *value {
                    slow_values.push(slow_value);
                    fast_values.push(*value);
                    changed.push(value);
                }
            }
        }
        self.emitter.jump(next, &slow_values);
        self.emitter.start(fast, 0);
        self.emitter.jump(next, &fast_values);

        let mut values = self.emitter.start(next, fast_values.len());
        changed.into_iter().zip(values.split_off(results.len())).for_each(|(old, new)| *old = new);
        state.reserved = state.reserved.min(self.state.reserved);
        self.state = state;
        values
    }
}
