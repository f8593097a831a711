//! Runs thunks and memos, and updates them with their results.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use miniagdac_runtime::layout::{self, Header, Kind, Service};

use super::{Helper, site_with_roots};
use crate::emitter::{Callee, Emitter, FLAGS, field_offset};

const OBJECT: u64 = layout::Value::OBJECT_TAG;
const THUNK: u64 = layout::Value::THUNK_TAG;

fn kind_of(emitter: &mut Emitter, object: Value, tag: u64) -> Value {
    emitter.ins().uload8(I64, FLAGS, object, Header::KIND_OFFSET - tag as i32)
}

fn is(emitter: &mut Emitter, kind: Value, expected: Kind) -> Value {
    emitter.compare(IntCC::Equal, kind, expected as u64)
}

/// Changes a pending suspension into a one-word object of another kind, and gives its code.
///
/// The code can still read the captured values, since it does so before anything is collected.
fn claim(emitter: &mut Emitter, suspension: Value, tag: u64, kind: Kind) -> Callee {
    let header = emitter.constant(Header::new(kind, 0, 1).0);
    emitter.ins().istore32(FLAGS, header, suspension, -(tag as i32));
    Callee::Address(emitter.load(suspension, field_offset(tag, 0)))
}

/// Runs the code of a suspension, while slot 0 holds the one to update.
fn run(emitter: &mut Emitter, code: Callee, suspension: Value, tag: u64) -> Value {
    let object = emitter.ins().iadd_imm_s(suspension, OBJECT as i64 - tag as i64);
    emitter.call(code, &[object], 1, site_with_roots(1))[0]
}

/// Stores the result in the suspension in slot 0, and returns it.
fn update(emitter: &mut Emitter, result: Value, tag: u64, kind: Kind) {
    let suspension = emitter.load_slot(0);
    let kind = emitter.constant(kind as u64);
    emitter.ins().istore8(FLAGS, kind, suspension, Header::KIND_OFFSET - tag as i32);
    emitter.store_with_barrier(result, suspension, tag, 0);
    emitter.finish(&[result]);
}

/// Gives the value of a thunk.
pub(super) fn force(emitter: &mut Emitter) {
    let thunk = emitter.parameters(1)[0];
    let [started, check, chained, done] = [(); 4].map(|()| emitter.block());
    let kind = kind_of(emitter, thunk, THUNK);
    let is_pending = is(emitter, kind, Kind::Pending);
    emitter.leave_unless(is_pending, started);
    emitter.store_slot(0, thunk);
    let code = claim(emitter, thunk, THUNK, Kind::Running);
    let result = run(emitter, code, thunk, THUNK);
    emitter.jump(check, &[result]);

    let result = emitter.start_with_one(check);
    let differs = emitter.differs_from_thunk(result);
    emitter.leave_unless(differs, chained);
    emitter.jump(done, &[result]);
    emitter.start(chained, 0);
    let next = force_chained(emitter, result);
    emitter.jump(check, &[next]);
    let value = emitter.start_with_one(done);
    update(emitter, value, THUNK, Kind::Evaluated);

    emitter.start(started, 0);
    force_started(emitter, thunk, kind);
}

/// Takes one step with a thunk that the one in slot 0 has returned. It becomes an alias of that
/// one, so that a chain of any length takes constant stack and has one update.
fn force_chained(emitter: &mut Emitter, thunk: Value) -> Value {
    let (started, next) = (emitter.block(), emitter.block());
    let kind = kind_of(emitter, thunk, THUNK);
    let is_pending = is(emitter, kind, Kind::Pending);
    emitter.leave_unless(is_pending, started);
    let code = claim(emitter, thunk, THUNK, Kind::Alias);
    let first = emitter.load_slot(0);
    emitter.store_with_barrier(first, thunk, THUNK, 0);
    let result = run(emitter, code, thunk, THUNK);
    emitter.jump(next, &[result]);

    emitter.start(started, 0);
    let value = emitter.call(Helper::Force.callee(), &[thunk], 1, site_with_roots(1));
    emitter.jump(next, &value);
    emitter.start_with_one(next)
}

fn force_started(emitter: &mut Emitter, thunk: Value, kind: Value) {
    let (unfinished, running) = (emitter.cold_block(), emitter.cold_block());
    let contents = emitter.load(thunk, field_offset(THUNK, 0));
    let is_evaluated = is(emitter, kind, Kind::Evaluated);
    emitter.leave_unless(is_evaluated, unfinished);
    emitter.finish(&[contents]);

    emitter.start(unfinished, 0);
    let is_alias = is(emitter, kind, Kind::Alias);
    emitter.leave_unless(is_alias, running);
    emitter.tail_call(Helper::Force.callee(), &[contents]);
    emitter.start(running, 0);
    emitter.stop(Service::Cycle, 0);
}

/// Applies a value to no arguments.
pub(super) fn recall(emitter: &mut Emitter) {
    let function = emitter.parameters(1)[0];
    let [unchanged, recalled, pending] = [(); 3].map(|()| emitter.block());
    let running = emitter.cold_block();
    let tag = emitter.ins().iadd_imm_s(function, -(OBJECT as i64));
    let is_other = emitter.mask(tag, layout::Value::TAG_MASK);
    emitter.leave_if(is_other, unchanged);
    let kind = kind_of(emitter, function, OBJECT);
    for (expected, block) in
        [(Kind::Pending, pending), (Kind::Recalled, recalled), (Kind::Running, running)]
    {
        let matches = is(emitter, kind, expected);
        emitter.leave_if(matches, block);
    }
    let descriptor = emitter.descriptor(function);
    let is_ready = emitter.has_descriptor(descriptor, Kind::Closure, 0);
    emitter.leave_unless(is_ready, unchanged);
    let code = emitter.load(function, field_offset(OBJECT, 0));
    emitter.tail_call(Callee::Address(code), &[function]);

    emitter.start(pending, 0);
    emitter.store_slot(0, function);
    let code = claim(emitter, function, OBJECT, Kind::Running);
    let result = run(emitter, code, function, OBJECT);
    update(emitter, result, OBJECT, Kind::Recalled);

    emitter.start(recalled, 0);
    let result = emitter.load(function, field_offset(OBJECT, 0));
    emitter.finish(&[result]);
    emitter.start(unchanged, 0);
    emitter.finish(&[function]);
    emitter.start(running, 0);
    emitter.stop(Service::Cycle, 0);
}
