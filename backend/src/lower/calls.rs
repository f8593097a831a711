//! Calls, applications, forcing and constants, and how a function returns.

use std::mem::offset_of;

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC;
use miniagdac_ir::{Atom, Expr, FunctionId, Program, Statement, Var};
use miniagdac_runtime::layout::{self, Constant, Service};

use super::{Lowering, objects};
use crate::analysis::liveness::PointId;
use crate::analysis::values::AbstractValue;
use crate::emitter::Callee;
use crate::helpers::{apply, suspensions};
use crate::symbols::{Code, Data, Helper};

const VALUE: i32 = offset_of!(Constant, value) as i32;
const IS_RUNNING: i32 = offset_of!(Constant, is_running) as i32;

/// Whether it saves the variables on its usual path.
pub fn is_call(
    program: &Program,
    values: &SecondaryMap<Var, AbstractValue>,
    statement: &Statement,
) -> bool {
    match statement {
        Statement::Let(_, Expr::Call(id, _)) => !program[*id].is_constant,
        Statement::Let(_, Expr::Force(atom)) => may_be_thunk(values, atom),
        Statement::Let(_, Expr::Apply(..)) | Statement::LetMany(..) => true,
        _ => false,
    }
}

fn may_be_thunk(values: &SecondaryMap<Var, AbstractValue>, atom: &Atom) -> bool {
    atom.as_var().is_some_and(|var| values[var].may_be_thunk)
}

impl Lowering<'_, '_> {
    pub(super) fn call_function(
        &mut self,
        id: FunctionId,
        with: &[Atom],
        after: PointId,
    ) -> Vec<Value> {
        let function = &self.knowledge.program[id];
        let arguments = self.read_last(with, after);
        let call = |this: &mut Self| {
            let site = this.save();
            let callee = Callee::Known(Code::Function(id));
            this.emitter.call(callee, &arguments, function.result_count as usize, Some(site))
        };
        if !function.is_constant {
            return call(self);
        }
        let absent = self.emitter.cold_block();
        let (value, is_absent) = self.load_constant(id);
        self.emitter.leave_if(is_absent, absent);
        self.rejoin(absent, &[value], call)
    }

    pub(super) fn apply(&mut self, function: &Atom, arguments: &[Atom], after: PointId) -> Value {
        let values = self.read_application(function, arguments);
        self.advance(after);
        if arguments.is_empty() {
            let frame = self.save_for_suspension();
            return suspensions::recall(self.emitter, values[0], &frame);
        }
        let site = self.save();
        let callee = apply::code_for(self.emitter, &values);
        self.emitter.call(callee, &values, 1, Some(site))[0]
    }

    fn read_application(&mut self, function: &Atom, arguments: &[Atom]) -> Vec<Value> {
        [function].into_iter().chain(arguments).map(|atom| self.read(atom)).collect()
    }

    pub(super) fn force(&mut self, atom: &Atom, after: PointId) -> Value {
        let value = self.read_last(std::slice::from_ref(atom), after)[0];
        if !may_be_thunk(self.values, atom) {
            return value;
        }
        let frame = self.save_for_suspension();
        suspensions::force(self.emitter, value, &frame)
    }

    pub(super) fn tail(&mut self, expr: &Expr) {
        if let Some(word) =
            objects::static_expr(self.emitter.tables, self.knowledge, self.statics, expr)
        {
            let value = self.emitter.word(word);
            return self.finish(value);
        }
        // A constant has its cell to fill, so it makes no tail calls.
        let is_last = !self.knowledge.program[self.id].is_constant;
        match expr {
            Expr::Call(id, arguments) if is_last => {
                let arguments = self.read_all(arguments);
                match self.restart.filter(|_| *id == self.id) {
                    Some(restart) => self.emitter.jump(restart, &arguments),
                    None => self.emitter.tail_call(Callee::Known(Code::Function(*id)), &arguments),
                }
            }
            Expr::Apply(function, arguments) if is_last => {
                let values = self.read_application(function, arguments);
                let callee = apply::code_for(self.emitter, &values);
                self.emitter.tail_call(callee, &values);
            }
            Expr::Force(atom) if is_last => self.force_last(atom),
            _ => {
                let value = self.expr(expr, PointId::END);
                self.finish(value);
            }
        }
    }

    fn force_last(&mut self, atom: &Atom) {
        let value = self.read(atom);
        if may_be_thunk(self.values, atom) && self.knowledge.usages[self.id].must_force_result {
            let ready = self.emitter.block();
            let differs = self.emitter.differs_from_thunk(value);
            self.emitter.leave_if(differs, ready);
            self.emitter.tail_call(Helper::Force.into(), &[value]);
            self.emitter.start(ready, 0);
        }
        self.finish(value);
    }

    pub(super) fn finish(&mut self, value: Value) {
        self.claim_allocated();
        if self.knowledge.program[self.id].is_constant {
            let (cell, zero) = (self.cell(self.id), self.emitter.constant(0));
            self.emitter.store(value, cell, VALUE);
            self.emitter.store(zero, cell, IS_RUNNING);
            self.emitter.remember(cell);
        }
        self.emitter.finish(&[value]);
    }

    fn cell(&mut self, constant: FunctionId) -> Value {
        let number = self.emitter.tables.graph.cell(constant).expect("a constant has a cell");
        self.emitter.address(Data::Constants, number as usize * size_of::<Constant>())
    }

    /// Gives what the cell holds, and whether that is no value.
    fn load_constant(&mut self, constant: FunctionId) -> (Value, Value) {
        let cell = self.cell(constant);
        let value = self.emitter.load(cell, VALUE);
        (value, self.emitter.compare(IntCC::Equal, value, layout::Value::ABSENT.0))
    }

    /// Returns the value if there is one, and otherwise marks the constant as running.
    pub(super) fn start_constant(&mut self) {
        let (absent, running) = (self.emitter.block(), self.emitter.cold_block());
        let (value, is_absent) = self.load_constant(self.id);
        self.emitter.leave_if(is_absent, absent);
        self.emitter.finish(&[value]);
        self.emitter.start(running, 0);
        self.emitter.stop(Service::Cycle, 0);

        self.emitter.start(absent, 0);
        let cell = self.cell(self.id);
        let is_running = self.emitter.load(cell, IS_RUNNING);
        self.emitter.leave_if(is_running, running);
        let one = self.emitter.constant(1);
        self.emitter.store(one, cell, IS_RUNNING);
    }
}
