//! Application, when the function is not a closure that takes exactly the arguments at hand.
//!
//! The runtime only arranges the scratch words. Generated code makes the call, so that it can be a
//! tail call.

use core::ops::Range;

use crate::heap::Heap;
use crate::heap::object::Object;
use crate::layout::{Header, Kind, Value};

pub enum Plan {
    /// The first scratch word is the result.
    Return,
    /// Call this code on the scratch words, and apply the result to the surplus, if that is not 0.
    Call { code: usize, surplus: Value },
    /// The memo is running.
    Cycle,
}

/// Plans to apply the first scratch word to the other scratch roots. `recall` runs a memo.
pub fn plan(heap: &mut Heap, recall: usize) -> Plan {
    loop {
        let given = heap.scratch_roots - 1;
        let Some(function) = Object::of(heap.scratch(0).get()) else { return Plan::Return };
        let header = function.header();
        let (code, arity) = if header.is(Kind::Closure) {
            (function.field(0).get().0 as usize, header.id() as usize)
        } else if header.is(Kind::Partial) {
            spread(heap, function);
            continue;
        } else if header.is(Kind::Pending) {
            (recall, 0)
        } else if header.is(Kind::Recalled) {
            heap.scratch(0).set(function.field(0).get());
            if given == 0 {
                return Plan::Return;
            }
            continue;
        } else {
            return if header.is(Kind::Running) { Plan::Cycle } else { Plan::Return };
        };
        if given < arity {
            let partial = pack(heap, 0..1 + given);
            heap.scratch(0).set(partial);
            return Plan::Return;
        }
        let surplus = if given == arity { Value::ZERO } else { pack(heap, 1 + arity..1 + given) };
        return Plan::Call { code, surplus };
    }
}

/// Replaces the surplus in the second scratch word by its arguments.
pub fn unpack_surplus(heap: &mut Heap) {
    let surplus = Object::of(heap.scratch(1).get()).expect("a surplus is an object");
    let count = surplus.header().size();
    (0..count).for_each(|index| heap.scratch(1 + index).set(surplus.field(index).get()));
    heap.scratch_roots = 1 + count;
}

/// Replaces the partial application in the first scratch word by its closure and its arguments.
fn spread(heap: &mut Heap, partial: Object) {
    let size = partial.header().size();
    for index in (1..heap.scratch_roots).rev() {
        heap.scratch(index + size - 1).set(heap.scratch(index).get());
    }
    (0..size).for_each(|index| heap.scratch(index).set(partial.field(index).get()));
    heap.scratch_roots += size - 1;
}

fn pack(heap: &mut Heap, words: Range<usize>) -> Value {
    let object = heap.allocate(Header::new(Kind::Partial, 0, words.len()), words.len());
    for (field, word) in words.enumerate() {
        object.field(field).set(heap.scratch(word).get());
    }
    object.value()
}
