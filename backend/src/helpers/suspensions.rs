//! Runs thunks and memos, and updates them with their results.
//!
//! The usual cases are written out where the value is needed. That halves the frames of a pipeline of
//! streams, and gives each place a branch prediction of its own.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use miniagdac_runtime::layout::{self, Header, Kind, Service};
use miniagdac_runtime::tables::Site;

use super::site_with_roots;
use crate::emitter::{Callee, Emitter, FLAGS, field_offset};
use crate::symbols::Helper;

const OBJECT: u64 = layout::Value::OBJECT_TAG;
const THUNK: u64 = layout::Value::THUNK_TAG;

/// The frame in which a suspension runs.
#[derive(Clone, Default)]
pub struct Frame {
    pub site: Site,
    /// A free slot, for the suspension.
    pub slot: u32,
}

impl Frame {
    fn site_with_suspension(&self) -> Option<Site> {
        let mut site = self.site.clone();
        site.slots.push(self.slot);
        Some(site)
    }
}

fn kind_of(emitter: &mut Emitter, object: Value, tag: u64) -> Value {
    emitter.ins().uload8(I64, FLAGS, object, -(tag as i32))
}

fn is(emitter: &mut Emitter, kind: Value, expected: Kind) -> Value {
    emitter.compare(IntCC::Equal, kind, expected as u64)
}

fn leave_unless_is(emitter: &mut Emitter, kind: Value, expected: Kind, target: Block) {
    let differs = emitter.compare(IntCC::NotEqual, kind, expected as u64);
    emitter.leave_if(differs, target);
}

fn contents(emitter: &mut Emitter, suspension: Value, tag: u64) -> Value {
    emitter.load(suspension, field_offset(tag, 0))
}

/// Changes a pending suspension into a one-word object of another kind, and gives its code.
///
/// The code can still read the captured values, since it does so before anything is collected.
fn claim(emitter: &mut Emitter, suspension: Value, tag: u64, kind: Kind) -> Callee {
    let header = emitter.constant(Header::new(kind, 0, 1).0);
    emitter.store(header, suspension, -(tag as i32));
    Callee::Address(contents(emitter, suspension, tag))
}

/// Code expects the tag of an object.
fn retag(emitter: &mut Emitter, thunk: Value) -> Value {
    emitter.ins().iadd_imm_s(thunk, OBJECT as i64 - THUNK as i64)
}

fn update(emitter: &mut Emitter, frame: &Frame, result: Value, tag: u64) {
    let suspension = emitter.load_slot(frame.slot);
    let header = emitter.constant(Header::new(Kind::Evaluated, 0, 1).0);
    emitter.store(header, suspension, -(tag as i32));
    emitter.store_with_barrier(result, suspension, field_offset(tag, 0));
}

/// Gives the value of a thunk, and any other value as it is.
pub fn force(emitter: &mut Emitter, value: Value, frame: &Frame) -> Value {
    let [ready, started, done] = [(); 3].map(|()| emitter.block());
    let differs = emitter.differs_from_thunk(value);
    emitter.leave_if(differs, ready);
    let kind = kind_of(emitter, value, THUNK);
    leave_unless_is(emitter, kind, Kind::Pending, started);
    let result = run_thunk(emitter, value, frame);
    emitter.jump(done, &[result]);

    emitter.start(started, 0);
    let unfinished = emitter.cold_block();
    leave_unless_is(emitter, kind, Kind::Evaluated, unfinished);
    let result = contents(emitter, value, THUNK);
    emitter.jump(done, &[result]);
    emitter.start(unfinished, 0);
    let result = emitter.call(Helper::Force.into(), &[value], 1, Some(frame.site.clone()));
    emitter.jump(done, &result);
    emitter.start(ready, 0);
    emitter.jump(done, &[value]);
    emitter.start_with_one(done)
}

fn run_thunk(emitter: &mut Emitter, thunk: Value, frame: &Frame) -> Value {
    let (chained, done) = (emitter.cold_block(), emitter.block());
    emitter.store_slot(frame.slot, thunk);
    let code = claim(emitter, thunk, THUNK, Kind::Running);
    let object = retag(emitter, thunk);
    let result = emitter.call(code, &[object], 1, frame.site_with_suspension())[0];
    let differs = emitter.differs_from_thunk(result);
    emitter.leave_unless(differs, chained);
    emitter.jump(done, &[result]);

    emitter.start(chained, 0);
    let arguments = [result, emitter.load_slot(frame.slot)];
    let value = emitter.call(Helper::Chain.into(), &arguments, 1, frame.site_with_suspension());
    emitter.jump(done, &value);
    let value = emitter.start_with_one(done);
    update(emitter, frame, value, THUNK);
    value
}

/// Forces a thunk in any state.
pub(super) fn define_force(emitter: &mut Emitter) {
    let thunk = emitter.parameters(1)[0];
    let (alias, running) = (emitter.block(), emitter.cold_block());
    let ready = emitter.block();
    let kind = kind_of(emitter, thunk, THUNK);
    for (expected, block) in [(Kind::Alias, alias), (Kind::Running, running)] {
        let matches = is(emitter, kind, expected);
        emitter.leave_if(matches, block);
    }
    let value = force(emitter, thunk, &Frame::default());
    emitter.finish(&[value]);

    emitter.start(alias, 0);
    let other = contents(emitter, thunk, THUNK);
    // Once the other thunk has run, the collector may have put its value in its place.
    let differs = emitter.differs_from_thunk(other);
    emitter.leave_if(differs, ready);
    emitter.tail_call(Helper::Force.into(), &[other]);
    emitter.start(ready, 0);
    emitter.finish(&[other]);
    emitter.start(running, 0);
    emitter.stop(Service::Cycle, 0);
}

/// Gives the value of a thunk that a running one has returned. It becomes an alias of that one, so
/// that a chain of any length takes constant stack, and has one update.
pub(super) fn define_chain(emitter: &mut Emitter) {
    let [thunk, first] = emitter.parameters(2)[..] else { unreachable!("there are two") };
    let (started, done) = (emitter.block(), emitter.block());
    let kind = kind_of(emitter, thunk, THUNK);
    leave_unless_is(emitter, kind, Kind::Pending, started);
    let code = claim(emitter, thunk, THUNK, Kind::Alias);
    emitter.store_with_barrier(first, thunk, field_offset(THUNK, 0));
    emitter.store_slot(0, first);
    let object = retag(emitter, thunk);
    let result = emitter.call(code, &[object], 1, site_with_roots(1))[0];
    let differs = emitter.differs_from_thunk(result);
    emitter.leave_if(differs, done);
    let first = emitter.load_slot(0);
    emitter.tail_call(Helper::Chain.into(), &[result, first]);

    emitter.start(done, 0);
    emitter.finish(&[result]);
    emitter.start(started, 0);
    emitter.tail_call(Helper::Force.into(), &[thunk]);
}

/// Gives the kind of an object that is no thunk, or leaves.
fn kind_or_leave(emitter: &mut Emitter, value: Value, other: Block) -> Value {
    let untagged = emitter.ins().iadd_imm_s(value, -(OBJECT as i64));
    let is_other = emitter.mask(untagged, layout::Value::TAG_MASK);
    emitter.leave_if(is_other, other);
    kind_of(emitter, value, OBJECT)
}

/// Applies a value to no arguments.
pub fn recall(emitter: &mut Emitter, value: Value, frame: &Frame) -> Value {
    let [started, other, done] = [(); 3].map(|()| emitter.block());
    let kind = kind_or_leave(emitter, value, other);
    leave_unless_is(emitter, kind, Kind::Pending, started);
    let result = run_memo(emitter, value, frame);
    emitter.jump(done, &[result]);

    emitter.start(started, 0);
    leave_unless_is(emitter, kind, Kind::Evaluated, other);
    let result = contents(emitter, value, OBJECT);
    emitter.jump(done, &[result]);
    emitter.start(other, 0);
    let result = emitter.call(Helper::Recall.into(), &[value], 1, Some(frame.site.clone()));
    emitter.jump(done, &result);
    emitter.start_with_one(done)
}

fn run_memo(emitter: &mut Emitter, memo: Value, frame: &Frame) -> Value {
    emitter.store_slot(frame.slot, memo);
    let code = claim(emitter, memo, OBJECT, Kind::Running);
    let result = emitter.call(code, &[memo], 1, frame.site_with_suspension())[0];
    update(emitter, frame, result, OBJECT);
    result
}

/// The same as [`recall`], for any value, and with a tail call of a closure.
pub(super) fn define_recall(emitter: &mut Emitter) {
    let function = emitter.parameters(1)[0];
    let [unchanged, recalled, pending] = [(); 3].map(|()| emitter.block());
    let running = emitter.cold_block();
    let kind = kind_or_leave(emitter, function, unchanged);
    for (expected, block) in
        [(Kind::Pending, pending), (Kind::Evaluated, recalled), (Kind::Running, running)]
    {
        let matches = is(emitter, kind, expected);
        emitter.leave_if(matches, block);
    }
    leave_unless_is(emitter, kind, Kind::Closure, unchanged);
    let arity = emitter.header_id(function, OBJECT);
    emitter.leave_if(arity, unchanged);
    let code = contents(emitter, function, OBJECT);
    emitter.tail_call(Callee::Address(code), &[function]);

    emitter.start(pending, 0);
    let result = run_memo(emitter, function, &Frame::default());
    emitter.finish(&[result]);
    emitter.start(recalled, 0);
    let result = contents(emitter, function, OBJECT);
    emitter.finish(&[result]);
    emitter.start(unchanged, 0);
    emitter.finish(&[function]);
    emitter.start(running, 0);
    emitter.stop(Service::Cycle, 0);
}
