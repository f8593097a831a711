//! Applies a function value, whose arity is known only at run time.
//!
//! There are three tiers. The call site handles a closure that takes exactly its arguments. A helper
//! for each small number of arguments handles a closure that takes a few more or fewer. The runtime
//! plans all else.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use miniagdac_runtime::layout::{
    self, Header, Kind, REGISTER_ARGUMENTS, Registers, Request, Service, WORD, padded,
};

use super::site_with_roots;
use crate::emitter::{Callee, Emitter, field_offset};
use crate::symbols::{Code, Helper};

const OBJECT: u64 = layout::Value::OBJECT_TAG;
/// The closure takes up one register.
const MOST_IN_REGISTERS: usize = REGISTER_ARGUMENTS - 1;

/// What to call on a function value and its arguments.
pub fn code_for(emitter: &mut Emitter, values: &[Value]) -> Callee {
    let (function, count) = (values[0], values.len() - 1);
    if count == 0 {
        return Helper::Recall.into();
    }
    let (other, next) = (emitter.cold_block(), emitter.block());
    let own_arity = arity_or_leave(emitter, function, other);
    let is_exact = emitter.compare(IntCC::Equal, own_arity, count as u64);
    emitter.leave_unless(is_exact, other);
    let code = code_of(emitter, function);
    emitter.jump(next, &[code]);

    emitter.start(other, 0);
    let helper =
        if count <= MOST_IN_REGISTERS { Helper::Apply(count) } else { ask_runtime(emitter, count) };
    let code = emitter.code_address(Code::Helper(helper));
    emitter.jump(next, &[code]);
    Callee::Address(emitter.start_with_one(next))
}

/// It is 0 for a memo and for what the runtime has partly applied.
fn arity_or_leave(emitter: &mut Emitter, function: Value, dummy: Block) -> Value {
    let is_dummy = emitter.mask(function, layout::Value::IMMEDIATE_BIT);
    emitter.leave_if(is_dummy, dummy);
    emitter.header_id(function, OBJECT)
}

fn code_of(emitter: &mut Emitter, closure: Value) -> Value {
    emitter.load(closure, field_offset(OBJECT, 0))
}

fn ask_runtime(emitter: &mut Emitter, count: usize) -> Helper {
    emitter.set_request(Request { service: Service::Apply, roots: 1 + count as u32, operand: 0 });
    Helper::ApplyInRuntime
}

pub(super) fn mismatched(emitter: &mut Emitter, count: usize) {
    let values = emitter.parameters(1 + count);
    let other = emitter.cold_block();
    let own_arity = arity_or_leave(emitter, values[0], other);
    for arity in (1..=MOST_IN_REGISTERS).filter(|&arity| arity != count) {
        let next = emitter.block();
        let matches = emitter.compare(IntCC::Equal, own_arity, arity as u64);
        emitter.leave_unless(matches, next);
        if arity < count {
            call_and_apply(emitter, &values, arity);
        } else {
            wait_for_more(emitter, &values, arity - count, other);
        }
        emitter.start(next, 0);
    }
    emitter.jump(other, &[]);

    emitter.start(other, 0);
    let code = Code::Helper(ask_runtime(emitter, count));
    let code = emitter.code_address(code);
    emitter.tail_call(Callee::Address(code), &values);
}

fn call_and_apply(emitter: &mut Emitter, values: &[Value], arity: usize) {
    let (taken, surplus) = values.split_at(1 + arity);
    surplus.iter().zip(0..).for_each(|(&value, slot)| emitter.store_slot(slot, value));
    let code = Callee::Address(code_of(emitter, values[0]));
    let mut values = emitter.call(code, taken, 1, site_with_roots(surplus.len()));
    values.extend((0..surplus.len() as u32).map(|slot| emitter.load_slot(slot)));
    let code = code_for(emitter, &values);
    emitter.tail_call(code, &values);
}

/// Returns a closure that holds the function and the arguments so far.
fn wait_for_more(emitter: &mut Emitter, values: &[Value], missing: usize, full: Block) {
    let pointer = emitter.check_heap(full);
    let header = emitter.constant(Header::new(Kind::Closure, missing as u32, 1 + values.len()).0);
    let code = emitter.code_address(Code::Helper(Helper::Resume(values.len() - 1)));
    let words = [&[header, code], values].concat();
    for (&word, offset) in words.iter().zip((0..).step_by(WORD)) {
        emitter.store(word, pointer, offset);
    }
    let end = emitter.ins().iadd_imm_u(pointer, (padded(words.len()) * WORD) as i64);
    emitter.ins().set_pinned_reg(end);
    let closure = emitter.ins().iadd_imm_u(pointer, OBJECT as i64);
    emitter.finish(&[closure]);
}

/// Passes on every register, so that one piece of code serves all arities.
pub(super) fn resume(emitter: &mut Emitter, held: usize) {
    let given = emitter.parameters(REGISTER_ARGUMENTS);
    let fields = (1..=1 + held).map(|index| emitter.load(given[0], field_offset(OBJECT, index)));
    let values: Vec<Value> = fields.chain(given[1..].iter().copied()).take(given.len()).collect();
    let code = Callee::Address(code_of(emitter, values[0]));
    emitter.tail_call(code, &values);
}

/// The request that is set says how many arguments there are.
pub(super) fn in_runtime(emitter: &mut Emitter) {
    let arguments = emitter.parameters(REGISTER_ARGUMENTS);
    emitter.store_scratch(0, &arguments);
    let [plan, done, last] = [(); 3].map(|()| emitter.block());
    emitter.jump(plan, &[]);

    emitter.start(plan, 0);
    emitter.serve(site_with_roots(0));
    let arguments = emitter.load_scratch(0, REGISTER_ARGUMENTS);
    let code = emitter.load_register(offset_of!(Registers, code));
    emitter.leave_unless(code, done);
    let surplus = emitter.load_register(offset_of!(Registers, surplus));
    emitter.leave_unless(surplus, last);
    emitter.store_slot(0, surplus);
    let function = emitter.call(Callee::Address(code), &arguments, 1, site_with_roots(1))[0];
    let surplus = emitter.load_slot(0);
    emitter.store_scratch(0, &[function, surplus]);
    emitter.set_request(Request { service: Service::ApplySurplus, roots: 2, operand: 0 });
    emitter.jump(plan, &[]);

    emitter.start(last, 0);
    emitter.tail_call(Callee::Address(code), &arguments);
    emitter.start(done, 0);
    emitter.finish(&arguments[..1]);
}
