//! Arithmetic: on machine words, with one slow path for a whole run of operations.
//!
//! ```text
//! a = h * 31            if (h | x) is not small, or h is too large: slow path
//! b = a + x      =>     c = (h * 31 + x) % 1000003, by multiplying
//! c = b % 1000003
//! ```
//!
//! The slow path starts the run again, in the runtime, on numbers of any size.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I128;
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use miniagdac_ir::{Atom, Expr, Operator, Statement, Var};
use miniagdac_runtime::layout::{self, Service};
use miniagdac_runtime::tables::{self, Step};

use super::versions::Version;
use super::{Lowering, objects};
use crate::analysis::liveness::PointId;
use crate::analysis::statics::Word;
use crate::emitter::Emitter;
use crate::fault::Fault;

const LONGEST_RUN: usize = 16;
const MAX_SMALL: u64 = layout::Value::MAX_SMALL;
/// Two numbers up to this add without a check. Larger ones may take the slow path.
pub const MAX_COMFORTABLE: u64 = MAX_SMALL / 2;
/// The square of a number up to this is comfortable.
pub const MAX_NARROW: u64 = MAX_COMFORTABLE.isqrt();
/// A product up to this stays comfortable when something modest is added.
const MAX_PRODUCT: u64 = MAX_COMFORTABLE - (1 << 40);

#[derive(Clone, Copy)]
pub struct Number {
    pub value: Value,
    /// The most that it can be, if it is known to be small.
    pub maximum: Option<u64>,
    is_literal: bool,
}

impl Number {
    pub fn new(value: Value, maximum: Option<u64>) -> Number {
        Number { value, maximum, is_literal: false }
    }
}

#[derive(Clone, Copy)]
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
            Ok(Word::Plain(word)) => Number { value, maximum: Some(word >> 1), is_literal: true },
            Ok(_) => Number::new(value, None),
            Err(var) => {
                let place = self.state.places.iter().find(|place| place.var == var);
                let bounds = [self.values[var].maximum(), place.and_then(|it| it.maximum)];
                Number::new(value, bounds.into_iter().flatten().min())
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
        let (results, failure) = self.calculate_quickly(run, MAX_COMFORTABLE);
        if let Some(block) = failure {
            self.cross_from(block);
        }
        for &(var, operand) in &run.names {
            let maximum = match operand {
                Operand::Input(index) => run.inputs[index].maximum.unwrap_or(MAX_COMFORTABLE),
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
        let (results, slow) = self.calculate_quickly(run, assumed);
        let results: Vec<Value> = wanted.iter().map(|&index| results[index].value).collect();
        let Some(slow) = slow else { return results };
        self.rejoin(slow, &results, |this| this.calculate_slowly(run, wanted))
    }

    /// Tests that the inputs which may be big are at most `assumed`. Gives the results, and the
    /// empty block to which any failure leads.
    fn calculate_quickly(&mut self, run: &Run, assumed: u64) -> (Vec<Small>, Option<clif::Block>) {
        let slow = self.emitter.cold_block();
        let can_fail = self.leave_if_big(&run.inputs, !(assumed << 1), slow);
        let mut fast = FastPath { emitter: self.emitter, slow, can_fail };
        let mut results: Vec<Small> = Vec::new();
        for &(operator, left, right) in &run.operations {
            let [left, right] = [left, right].map(|operand| match operand {
                Operand::Result(index) => results[index],
                Operand::Input(index) => {
                    let Number { value, maximum, is_literal } = run.inputs[index];
                    Small { value, maximum: maximum.unwrap_or(assumed), is_literal }
                }
            });
            results.push(fast.operate(operator, left, right));
        }
        (results, fast.can_fail.then_some(slow))
    }

    fn calculate_slowly(&mut self, run: &Run, wanted: &[usize]) -> Vec<Value> {
        let inputs: Vec<Value> = run.inputs.iter().map(|input| input.value).collect();
        let first = self.request(Service::Calculate, &inputs, |this, first| {
            this.emitter.tables.calculations.insert_full(run.steps(first)).0 as u32
        });
        self.emitter.reserve_scratch(first + run.operations.len());
        wanted.iter().map(|index| self.emitter.load_scratch(first + index, 1)[0]).collect()
    }
}

impl Run {
    /// For the runtime, with the inputs in the first scratch words and the results from `first` on.
    fn steps(&self, first: u32) -> Vec<Step> {
        let place = |operand| match operand {
            Operand::Input(index) => index as u32,
            Operand::Result(index) => first + index as u32,
        };
        let step = |&(operator, left, right): &(Operator, Operand, Operand)| {
            let operator = match operator {
                Operator::Add => tables::Operator::Add,
                Operator::Subtract | Operator::SubtractSmaller => tables::Operator::Subtract,
                Operator::Multiply if Fault::BigProductAsSum.is_planted() => tables::Operator::Add,
                Operator::Multiply => tables::Operator::Multiply,
                Operator::Divide => tables::Operator::Divide,
                Operator::Remainder => tables::Operator::Remainder,
            };
            Step { operator, left: place(left), right: place(right) }
        };
        self.operations.iter().map(step).collect()
    }
}

/// A number on the fast path. The word is twice the number.
#[derive(Clone, Copy)]
struct Small {
    value: Value,
    maximum: u64,
    /// Then it is its maximum.
    is_literal: bool,
}

struct FastPath<'a, 'e> {
    emitter: &'a mut Emitter<'e>,
    slow: clif::Block,
    can_fail: bool,
}

impl FastPath<'_, '_> {
    fn give_up_if(&mut self, condition: Value) {
        self.emitter.leave_if(condition, self.slow);
        self.can_fail = true;
    }

    fn operate(&mut self, operator: Operator, left: Small, right: Small) -> Small {
        let (a, b) = (left.value, right.value);
        let (value, maximum) = match operator {
            Operator::Add => self.add(left, right),
            Operator::Subtract => {
                let larger = self.emitter.ins().umax(a, b);
                (self.emitter.ins().isub(larger, b), left.maximum)
            }
            // An addition can leave its operand in its register.
            Operator::SubtractSmaller if right.is_literal => (
                self.emitter.ins().iadd_imm_s(a, (2 * right.maximum).wrapping_neg() as i64),
                left.maximum,
            ),
            Operator::SubtractSmaller => (self.emitter.ins().isub(a, b), left.maximum),
            Operator::Multiply if left.is_literal => self.multiply(right, left),
            Operator::Multiply => self.multiply(left, right),
            Operator::Divide | Operator::Remainder if right.is_literal && right.maximum > 0 => {
                self.divide_by_literal(operator, left, right.maximum)
            }
            Operator::Divide | Operator::Remainder => self.divide(operator, left, right),
        };
        Small { value, maximum, is_literal: false }
    }

    fn add(&mut self, left: Small, right: Small) -> (Value, u64) {
        let sum = self.emitter.ins().iadd(left.value, right.value);
        let maximum = left.maximum + right.maximum;
        if maximum > MAX_SMALL {
            let has_wrapped = self.emitter.ins().icmp(IntCC::UnsignedLessThan, sum, left.value);
            self.give_up_if(has_wrapped);
        }
        (sum, maximum.min(MAX_SMALL))
    }

    fn multiply(&mut self, left: Small, right: Small) -> (Value, u64) {
        let maximum = left.maximum.checked_mul(right.maximum).filter(|&it| it <= MAX_SMALL);
        let maximum = maximum.or(Fault::UncheckedProduct.is_planted().then_some(MAX_PRODUCT));
        if right.is_literal {
            if maximum.is_none() {
                let most = MAX_PRODUCT / right.maximum;
                let overflows =
                    self.emitter.compare(IntCC::UnsignedGreaterThan, left.value, 2 * most);
                self.give_up_if(overflows);
            }
            return (self.scale(left.value, right.maximum), maximum.unwrap_or(MAX_PRODUCT));
        }
        if let Some(maximum) =
            maximum.filter(|&it| it <= MAX_COMFORTABLE && left.value == right.value)
        {
            let fourfold = self.emitter.ins().imul(left.value, left.value);
            return (self.emitter.ins().ushr_imm_u(fourfold, 1), maximum);
        }
        if let Some(maximum) = maximum {
            let untagged = self.emitter.ins().ushr_imm_u(right.value, 1);
            return (self.emitter.ins().imul(left.value, untagged), maximum);
        }
        // The words multiply to four times the product, so it is comfortable if that fits one word.
        let [a, b] = [left, right].map(|it| self.emitter.ins().uextend(I128, it.value));
        let product = self.emitter.ins().imul(a, b);
        let (low, high) = self.emitter.ins().isplit(product);
        self.give_up_if(high);
        (self.emitter.ins().ushr_imm_u(low, 1), MAX_COMFORTABLE)
    }

    fn scale(&mut self, word: Value, factor: u64) -> Value {
        let shift =
            |this: &mut Self, by: u64| this.emitter.ins().ishl_imm_u(word, i64::from(by.ilog2()));
        match factor {
            _ if factor.is_power_of_two() => shift(self, factor),
            3 | 5 | 9 => {
                let shifted = shift(self, factor - 1);
                self.emitter.ins().iadd(word, shifted)
            }
            _ => self.emitter.ins().imul_imm_u(word, factor as i64),
        }
    }

    fn divide(&mut self, operator: Operator, left: Small, right: Small) -> (Value, u64) {
        let is_zero = self.emitter.compare(IntCC::Equal, right.value, 0);
        self.give_up_if(is_zero);
        if operator == Operator::Remainder {
            return (
                self.emitter.ins().urem(left.value, right.value),
                left.maximum.min(right.maximum),
            );
        }
        let quotient = self.emitter.ins().udiv(left.value, right.value);
        (self.emitter.ins().iadd(quotient, quotient), left.maximum)
    }

    fn divide_by_literal(&mut self, operator: Operator, left: Small, divisor: u64) -> (Value, u64) {
        if operator == Operator::Divide {
            let quotient = self.quotient(left, divisor);
            return (self.emitter.ins().iadd(quotient, quotient), left.maximum / divisor);
        }
        let remainder = if divisor.is_power_of_two() {
            self.emitter.mask(left.value, 2 * divisor - 1)
        } else if left.maximum / 2 < divisor {
            // As after a modular sum. A difference that wraps is the larger of the two.
            let reduced =
                self.emitter.ins().iadd_imm_s(left.value, (2 * divisor).wrapping_neg() as i64);
            self.emitter.ins().umin(left.value, reduced)
        } else {
            let quotient = self.quotient(left, divisor);
            let multiple = self.scale(quotient, 2 * divisor);
            self.emitter.ins().isub(left.value, multiple)
        };
        (remainder, left.maximum.min(divisor - 1))
    }

    /// Without its tag.
    fn quotient(&mut self, left: Small, divisor: u64) -> Value {
        if divisor.is_power_of_two() {
            return self.emitter.ins().ushr_imm_u(left.value, i64::from(divisor.ilog2() + 1));
        }
        if let Some((multiplier, shift)) = narrow_reciprocal(divisor, left.maximum) {
            let product = self.emitter.ins().imul_imm_u(left.value, multiplier as i64);
            return self.emitter.ins().ushr_imm_u(product, i64::from(shift));
        }
        let (multiplier, shift) = reciprocal(divisor, left.maximum);
        let multiplier = self.emitter.constant(multiplier);
        let high = self.emitter.ins().umulhi(left.value, multiplier);
        if shift == 0 { high } else { self.emitter.ins().ushr_imm_u(high, i64::from(shift)) }
    }
}

/// An `m` and an `s` with `n / divisor == (2n * m) >> (64 + s)` for all small `n <= maximum`.
///
/// With `m` rounded up from `2^(63 + s) / divisor`, the error is below `n / 2^(63 + s)`. It cannot
/// change the quotient while it is at most `1 / divisor`.
fn reciprocal(divisor: u64, maximum: u64) -> (u64, u32) {
    let shift = (bits(maximum) + bits(divisor)).saturating_sub(63);
    ((1u128 << (63 + shift)).div_ceil(divisor.into()) as u64, shift)
}

/// The same with `(2n * m) >> s`, if the product fits a word. That ties up no particular register.
fn narrow_reciprocal(divisor: u64, maximum: u64) -> Option<(u64, u32)> {
    let precision = bits(maximum) + bits(divisor);
    (precision < 63 && bits(maximum) <= 30)
        .then(|| ((1u64 << precision).div_ceil(divisor), precision + 1))
}

fn bits(number: u64) -> u32 {
    u64::BITS - number.leading_zeros()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reciprocals_are_exact_at_the_edges() {
        let divisors = [3, 7, 10, 641, 1_000_003, (1 << 31) - 1, (1 << 62) + 1, MAX_SMALL];
        for (divisor, width) in divisors.into_iter().flat_map(|it| (1..64).map(move |w| (it, w))) {
            let maximum = (1 << width) - 1;
            let (multiplier, shift) = reciprocal(divisor, maximum);
            let last_multiple = maximum / divisor * divisor;
            for n in [0, 1, last_multiple.saturating_sub(1), last_multiple, maximum] {
                let quotient = (u128::from(2 * n) * u128::from(multiplier)) >> (64 + shift);
                assert_eq!(quotient, u128::from(n / divisor), "{n} / {divisor}");
                if let Some((multiplier, shift)) = narrow_reciprocal(divisor, maximum) {
                    assert_eq!((2 * n * multiplier) >> shift, n / divisor, "{n} / {divisor}");
                }
            }
        }
    }
}
