//! A run of operations. A quotient of long numbers is usually settled by their top limbs, as in
//! Lehmer's algorithm, and then its dividend is never computed.
//!
//! ```text
//! (a * 3 + b - c) / d      on the limbs from the third highest of d upwards, with a bound on the error
//! ```

use dashu_int::UBig;

use super::{Operand, calculate, store};
use crate::heap::Heap;
use crate::layout::Value;
use crate::tables::{Operator, Step};

/// In limbs. With a shorter divisor, an estimate costs more than it saves.
pub(super) const LONG_DIVISOR: usize = 64;
const KEPT_LIMBS: usize = 3;

/// Appends the result of each step to the scratch words that are roots. That of a deferred step may
/// be absent.
pub fn run(heap: &mut Heap, steps: &[Step]) {
    let run = Run { steps, first: heap.scratch_roots };
    for step in steps {
        let place = heap.scratch_roots;
        let result = if step.is_deferred { Value::ABSENT } else { run.perform(heap, step) };
        heap.scratch(place).set(result);
        heap.scratch_roots += 1;
    }
}

struct Run<'a> {
    steps: &'a [Step],
    /// The scratch word for the result of the first.
    first: usize,
}

/// A number, with so many of its limbs cut off, lies within `error` of `value`.
struct Estimate {
    value: UBig,
    error: u64,
}

impl Run<'_> {
    /// The step for a scratch word, if that is still to be computed.
    #[inline(always)]
    fn pending(&self, heap: &Heap, place: u32) -> Option<&Step> {
        let is_absent = heap.scratch(place as usize).get() == Value::ABSENT;
        is_absent.then(|| &self.steps[place as usize - self.first])
    }

    fn perform(&self, heap: &mut Heap, step: &Step) -> Value {
        if step.operator == Operator::Divide
            && self.pending(heap, step.left).is_some()
            && let Some(quotient) = self.estimate_quotient(heap, step)
        {
            return store(heap, quotient.as_words());
        }
        for place in [step.left, step.right] {
            if let Some(earlier) = self.pending(heap, place) {
                let result = self.perform(heap, earlier);
                heap.scratch(place as usize).set(result);
            }
        }
        let operands = [step.left, step.right].map(|place| heap.scratch(place as usize));
        calculate(heap, step.operator, operands)
    }

    fn estimate_quotient(&self, heap: &Heap, step: &Step) -> Option<UBig> {
        let length = Operand::of(heap.scratch(step.right as usize).get()).limbs().len();
        let cut = (length >= LONG_DIVISOR).then(|| length - KEPT_LIMBS)?;
        let divisor = self.estimate(heap, step.right, cut)?.value;
        let Estimate { value, error } = self.estimate(heap, step.left, cut)?;
        if value.as_words().len() >= 2 * KEPT_LIMBS {
            return None;
        }
        let most = (&value + error) / &divisor;
        let least = difference(value, error.into()) / (divisor + 1u8);
        (least == most).then_some(most)
    }

    fn estimate(&self, heap: &Heap, place: u32, cut: usize) -> Option<Estimate> {
        let value_at = |place: u32| heap.scratch(place as usize).get();
        let Some(step) = self.pending(heap, place) else {
            let value =
                UBig::from_words(Operand::of(value_at(place)).limbs().get(cut..).unwrap_or(&[]));
            return Some(Estimate { value, error: 1 });
        };
        if step.operator == Operator::Multiply {
            let orders = [(step.left, step.right), (step.right, step.left)];
            let (long, factor) =
                orders.into_iter().find_map(|it| Some((it.0, value_at(it.1).as_small()?)))?;
            let Estimate { value, error } = self.estimate(heap, long, cut)?;
            return Some(Estimate { value: value * factor, error: error.checked_mul(factor)? });
        }
        let (left, right) =
            (self.estimate(heap, step.left, cut)?, self.estimate(heap, step.right, cut)?);
        let value = match step.operator {
            Operator::Add => left.value + right.value,
            Operator::Subtract => difference(left.value, right.value),
            _ => return None,
        };
        Some(Estimate { value, error: left.error.checked_add(right.error)? })
    }
}

/// Truncated at 0, which makes no error larger.
fn difference(left: UBig, right: UBig) -> UBig {
    if left < right { UBig::ZERO } else { left - right }
}
