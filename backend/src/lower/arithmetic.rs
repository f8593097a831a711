//! Arithmetic: on machine words, with one slow path for a whole run of operations.
//!
//! ```text
//! a = h * 31            if (h | x) is not small, or h is too large: slow path
//! b = a + x      =>     c = (h * 31 + x) % 1000003, by multiplying
//! c = b % 1000003
//! ```
//!
//! The slow path starts the run again, in the runtime, on numbers of any size.

use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use miniagdac_ir::{Atom, Expr, Operator, Rounding, Signed, Statement, Var};
use miniagdac_runtime::layout::Service;
use miniagdac_runtime::tables::{self, Step};

use super::signed::NARROW_MAGNITUDE;
use super::versions::Version;
use super::words::{FastPath, MAX_COMFORTABLE, MAX_SMALL, Small};
use super::{Lowering, objects};
use crate::analysis::liveness::PointId;
use crate::analysis::statics::Word;
use crate::fault::Fault;

const LONGEST_RUN: usize = 16;

#[derive(Clone, Copy)]
pub struct Number {
    pub value: Value,
    /// The most that it can be, if it is known to be small.
    pub maximum: Option<u64>,
    is_literal: bool,
    /// As an integer, it is within [`NARROW_MAGNITUDE`] of 0.
    is_narrow_integer: bool,
}

impl Number {
    pub fn new(value: Value, maximum: Option<u64>) -> Number {
        Number { value, maximum, is_literal: false, is_narrow_integer: false }
    }

    /// Once it has been tested not to exceed `assumed`, if nothing else was known.
    fn small(self, assumed: u64) -> Small {
        let small = Small::new(self.value, self.maximum.unwrap_or(assumed));
        let magnitude = match small.maximum {
            _ if self.is_narrow_integer => small.magnitude.min(NARROW_MAGNITUDE),
            encoding if self.is_literal => ((2 * encoding) as i64 >> 1).unsigned_abs(),
            _ => small.magnitude,
        };
        Small { magnitude, is_literal: self.is_literal, ..small }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Input(usize),
    Result(usize),
}

#[derive(Default)]
struct Run {
    inputs: Vec<Number>,
    /// The variables among the inputs and the results.
    names: Vec<(Var, Operand)>,
    operations: Vec<(Operator, Operand, Operand)>,
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn number(&mut self, atom: &Atom) -> Number {
        let value = self.read(atom);
        match objects::static_atom(self.emitter.tables, self.statics, atom) {
            Ok(Word::Plain(word)) => {
                Number { is_literal: true, ..Number::new(value, Some(word >> 1)) }
            }
            Ok(_) => Number::new(value, None),
            Err(var) => {
                let place = self.state.places.iter().find(|place| place.var == var);
                let bounds = [self.values[var].maximum(), place.and_then(|it| it.maximum)];
                let is_narrow_integer = self.versions.is_narrow_integer(var);
                Number {
                    is_narrow_integer,
                    ..Number::new(value, bounds.into_iter().flatten().min())
                }
            }
        }
    }

    /// Tests the numbers that may be past a bound of all ones, and gives whether there are any.
    pub(super) fn leave_if_above(
        &mut self,
        numbers: &[Number],
        bound: u64,
        to: clif::Block,
    ) -> bool {
        let forget = |it: &Number| Number::new(it.value, it.maximum.filter(|&it| it <= bound));
        self.leave_if_big(&numbers.iter().map(forget).collect::<Vec<_>>(), !(bound << 1), to)
    }

    /// Tests the integers that may not be narrow, and gives whether there are any.
    pub(super) fn leave_if_wide(&mut self, integers: &[Number], to: clif::Block) -> bool {
        let suspects = integers.iter().filter(|integer| !integer.is_narrow_integer);
        let raise =
            |it: &Number| self.emitter.ins().iadd_imm_u(it.value, 2 * NARROW_MAGNITUDE as i64);
        let raised: Vec<Number> = suspects.map(raise).map(|it| Number::new(it, None)).collect();
        self.leave_if_above(&raised, 2 * NARROW_MAGNITUDE - 1, to)
    }

    /// Tests these bits of the numbers that may be big, and gives whether there are any.
    pub(super) fn leave_if_big(&mut self, numbers: &[Number], bits: u64, to: clif::Block) -> bool {
        let suspects = numbers.iter().filter(|number| number.maximum.is_none());
        let all = suspects.map(|it| it.value).reduce(|a, b| self.emitter.ins().bor(a, b));
        let Some(all) = all else { return false };
        let is_big = self.emitter.mask(all, bits);
        self.emitter.leave_if(is_big, to);
        true
    }

    /// Lowers the arithmetic at the start of the statements, and gives how many those are.
    pub(super) fn arithmetic(&mut self, statements: &[Statement], after: PointId) -> usize {
        let (mut run, mut vars) = (Run::default(), Vec::new());
        for statement in statements.iter().take(LONGEST_RUN) {
            let Statement::Let(var, Expr::Arithmetic(operator, left, right)) = statement else {
                break;
            };
            self.extend(&mut run, *operator, left, right);
            run.names.push((*var, Operand::Result(vars.len())));
            self.retire(after.plus(vars.len()));
            vars.push(*var);
        }
        let after = after.plus(vars.len() - 1);
        if self.versions.current == Version::Fast {
            self.calculate_in_fast_version(&run);
            return vars.len();
        }
        self.forget_dead(after);
        let is_needed = |var: &Var| {
            self.liveness.is_resident[*var] || self.liveness.points[after].live.contains(var)
        };
        let (wanted, needed): (Vec<usize>, Vec<Var>) =
            vars.iter().enumerate().filter(|(_, var)| is_needed(var)).unzip();
        let values = self.calculate(&run, &wanted);
        self.define_all(&needed, &values);
        vars.len()
    }

    /// In the fast version of a loop, lowers arithmetic that belongs to later points. Its results
    /// may be nonsense where it would not have run, but it cannot trap.
    pub(super) fn speculate(&mut self, statements: impl Iterator<Item = &'a Statement>) {
        let mut run = Run::default();
        for statement in statements {
            if let Statement::Let(var, Expr::Arithmetic(operator, left, right)) = statement {
                self.extend(&mut run, *operator, left, right);
                run.names.push((*var, Operand::Result(run.operations.len() - 1)));
            }
        }
        self.calculate_in_fast_version(&run);
    }

    fn calculate_in_fast_version(&mut self, run: &Run) {
        let (inputs, results, failure) = self.calculate_quickly(run, MAX_COMFORTABLE);
        if let Some(block) = failure {
            self.cross_from(block);
        }
        for &(var, operand) in &run.names {
            let maximum = match operand {
                Operand::Input(index) => inputs[index].maximum,
                Operand::Result(index) => {
                    self.define(var, results[index].value);
                    results[index].maximum
                }
            };
            self.state.limit(var, maximum);
        }
    }

    pub(super) fn calculate_one(
        &mut self,
        by: Operator,
        left: &Atom,
        right: &Atom,
        after: PointId,
    ) -> Value {
        let mut run = Run::default();
        self.extend(&mut run, by, left, right);
        self.advance(after);
        self.calculate(&run, &[0])[0]
    }

    fn extend(&mut self, run: &mut Run, operator: Operator, left: &Atom, right: &Atom) {
        let [left, right] = [left, right].map(|atom| {
            if let Some(&(_, known)) = run.names.iter().find(|it| Some(it.0) == atom.as_var()) {
                return known;
            }
            let input = Operand::Input(run.inputs.len());
            run.inputs.push(self.number(atom));
            run.names.extend(atom.as_var().map(|var| (var, input)));
            input
        });
        run.operations.push((operator, left, right));
    }

    /// Gives the results of the operations with these numbers.
    fn calculate(&mut self, run: &Run, wanted: &[usize]) -> Vec<Value> {
        let adds = run.operations.iter().any(|operation| operation.0 == Operator::Add);
        let assumed = if adds { MAX_COMFORTABLE } else { MAX_SMALL };
        let (_, results, slow) = self.calculate_quickly(run, assumed);
        let results: Vec<Value> = wanted.iter().map(|&index| results[index].value).collect();
        let Some(slow) = slow else { return results };
        self.rejoin(slow, &results, |this| this.calculate_slowly(run, wanted))
    }

    /// Tests that the inputs which may be big are at most `assumed`, or small if they are integers.
    /// Gives the inputs, the results, and the empty block to which any failure leads.
    fn calculate_quickly(
        &mut self,
        run: &Run,
        assumed: u64,
    ) -> (Vec<Small>, Vec<Small>, Option<clif::Block>) {
        let slow = self.emitter.cold_block();
        let bound = |index| if run.is_integer(index) { MAX_SMALL } else { assumed };
        let mut can_fail = false;
        for limit in [MAX_COMFORTABLE, MAX_SMALL] {
            let tested = (0..run.inputs.len()).filter(|&index| bound(index) == limit);
            let tested: Vec<Number> = tested.map(|index| run.inputs[index]).collect();
            can_fail |= self.leave_if_big(&tested, !(limit << 1), slow);
        }
        let inputs = run.inputs.iter().enumerate().map(|(index, it)| it.small(bound(index)));
        let inputs: Vec<Small> = inputs.collect();
        let mut fast = FastPath { emitter: self.emitter, slow, can_fail };
        let mut results: Vec<Small> = Vec::new();
        for &(operator, left, right) in &run.operations {
            let [left, right] = [left, right].map(|operand| match operand {
                Operand::Result(index) => results[index],
                Operand::Input(index) => inputs[index],
            });
            results.push(fast.operate(operator, left, right));
        }
        (inputs, results, fast.can_fail.then_some(slow))
    }

    fn calculate_slowly(&mut self, run: &Run, wanted: &[usize]) -> Vec<Value> {
        let inputs: Vec<Value> = run.inputs.iter().map(|input| input.value).collect();
        let first = self.request(Service::Calculate, &inputs, |this, first| {
            this.emitter.tables.calculations.insert_full(run.steps(first, wanted)).0 as u32
        });
        self.emitter.reserve_scratch(first + run.operations.len());
        wanted.iter().map(|index| self.emitter.load_scratch(first + index, 1)[0]).collect()
    }
}

/// Whether its operands encode integers, whose words use the top bit.
pub fn takes_integers(operator: Operator) -> bool {
    matches!(operator, Operator::Signed(signed) if signed != Signed::Difference)
}

fn signed_step(operator: Signed) -> tables::Signed {
    match operator {
        Signed::Difference => tables::Signed::Difference,
        Signed::Distance => tables::Signed::Distance,
        Signed::Add => tables::Signed::Add,
        Signed::Subtract => tables::Signed::Subtract,
        Signed::Multiply => tables::Signed::Multiply,
        Signed::Divide(Rounding::TowardZero) => tables::Signed::DivideTowardZero,
        Signed::Divide(Rounding::Down) => tables::Signed::DivideDown,
        Signed::Divide(Rounding::Euclidean) => tables::Signed::DivideEuclidean,
    }
}

impl Run {
    fn is_integer(&self, input: usize) -> bool {
        self.operations.iter().any(|&(operator, left, right)| {
            takes_integers(operator) && [left, right].contains(&Operand::Input(input))
        })
    }

    /// For each operation, whether it is a sum, a difference or a product that serves only to make
    /// up dividends.
    fn only_divided(&self, wanted: &[usize]) -> Vec<bool> {
        use Operator::*;
        let mut flags: Vec<bool> =
            (0..self.operations.len()).map(|it| !wanted.contains(&it)).collect();
        for (index, &(operator, left, right)) in self.operations.iter().enumerate().rev() {
            flags[index] &= matches!(operator, Add | Subtract | SubtractSmaller | Multiply);
            for (operand, may_wait) in
                [(left, flags[index] || operator == Divide), (right, flags[index])]
            {
                if let Operand::Result(earlier) = operand {
                    flags[earlier] &= may_wait;
                }
            }
        }
        flags
    }

    /// For the runtime, with the inputs in the first scratch words and the results from `first` on.
    fn steps(&self, first: u32, wanted: &[usize]) -> Vec<Step> {
        let place = |operand| match operand {
            Operand::Input(index) => index as u32,
            Operand::Result(index) => first + index as u32,
        };
        let is_deferred = self.only_divided(wanted);
        let step =
            |(&(operator, left, right), is_deferred): (&(Operator, Operand, Operand), bool)| {
                let operator = match operator {
                    Operator::Add => tables::Operator::Add,
                    Operator::Subtract | Operator::SubtractSmaller => tables::Operator::Subtract,
                    Operator::Multiply if Fault::BigProductAsSum.is_planted() => {
                        tables::Operator::Add
                    }
                    Operator::Multiply => tables::Operator::Multiply,
                    Operator::Divide => tables::Operator::Divide,
                    Operator::Remainder => tables::Operator::Remainder,
                    Operator::Signed(signed) => {
                        tables::Operator::Signed { operator: signed_step(signed) }
                    }
                };
                Step { operator, left: place(left), right: place(right), is_deferred }
            };
        self.operations.iter().zip(is_deferred).map(step).collect()
    }
}
