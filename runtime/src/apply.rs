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
        let Some(function) = object_in(heap, 0) else { return Plan::Return };
        let (code, arity) = if let Some(arity) = function.id_if(Kind::Closure) {
            (function.fields[0].get().0 as usize, arity as usize)
        } else if function.is(Kind::Partial) {
            spread(heap, function);
            continue;
        } else if function.is(Kind::Pending) {
            (recall, 0)
        } else if function.is(Kind::Evaluated) {
            heap.scratch(0).set(function.fields[0].get());
            if given == 0 {
                return Plan::Return;
            }
            continue;
        } else {
            return if function.is(Kind::Running) { Plan::Cycle } else { Plan::Return };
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

/// It is valid until the next [`pack`].
fn object_in(heap: &Heap, scratch: usize) -> Option<Object<'static>> {
    // SAFETY: the scratch word is a root, and no object is used after `pack`.
    unsafe { Object::of(heap.scratch(scratch).get()) }
}

/// Replaces the surplus in the second scratch word by its arguments.
pub fn unpack_surplus(heap: &mut Heap) {
    let arguments = object_in(heap, 1).expect("a surplus is an object").fields;
    arguments.iter().zip(1..).for_each(|(argument, index)| heap.scratch(index).set(argument.get()));
    heap.scratch_roots = 1 + arguments.len();
}

/// Replaces the partial application in the first scratch word by its closure and its arguments.
fn spread(heap: &mut Heap, partial: Object) {
    let size = partial.fields.len();
    for index in (1..heap.scratch_roots).rev() {
        heap.scratch(index + size - 1).set(heap.scratch(index).get());
    }
    (0..size).for_each(|index| heap.scratch(index).set(partial.fields[index].get()));
    heap.scratch_roots += size - 1;
}

fn pack(heap: &mut Heap, words: Range<usize>) -> Value {
    let header = Header::new(Kind::Partial, 0, words.len());
    heap.allocate(Value::OBJECT_TAG, Some(header), |heap, index| {
        heap.scratch(words.start + index).get()
    })
}
