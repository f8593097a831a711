//! The part of the runtime that is generated, because it calls generated code or is called by it.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Signature, Value};
use cranelift_codegen::isa::CallConv;
use miniagdac_runtime::layout::{
    self, Header, Kind, REGISTER_ARGUMENTS, Registers, Request, Service,
};
use miniagdac_runtime::tables::Site;

use crate::emitter::{Callee, Emitter, FLAGS, field_offset, signature, signature_in};
use crate::unit::{Code, Data};

const OBJECT: u64 = layout::Value::OBJECT_TAG;
const THUNK: u64 = layout::Value::THUNK_TAG;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Helper {
    Main,
    Enter,
    Request,
    Force,
    Recall,
    Apply,
    ReadInput,
    /// The two functions that the runtime exports.
    Start,
    Serve,
}

impl Helper {
    /// C's `main`, and those that the runtime is told about.
    pub const ALWAYS_NEEDED: [Helper; 5] =
        [Helper::Main, Helper::Enter, Helper::Force, Helper::Recall, Helper::ReadInput];

    pub fn name(self) -> &'static str {
        match self {
            Helper::Main => "main",
            Helper::Enter => "miniagda_enter",
            Helper::Request => "miniagda_request",
            Helper::Force => "miniagda_force",
            Helper::Recall => "miniagda_recall",
            Helper::Apply => "miniagda_apply",
            Helper::ReadInput => "miniagda_read_input",
            Helper::Start => "miniagda_start",
            Helper::Serve => "miniagda_serve",
        }
    }

    pub fn signature(self) -> Signature {
        match self {
            Helper::Main => signature_in(CallConv::SystemV, 2, 0),
            Helper::Enter => signature_in(CallConv::SystemV, 1, 1),
            Helper::Request => signature_in(CallConv::PreserveAll, 0, 0),
            Helper::Force | Helper::Recall | Helper::ReadInput => signature(1, 1),
            Helper::Apply => signature(REGISTER_ARGUMENTS, 1),
            Helper::Start => signature_in(CallConv::SystemV, 3, 0),
            Helper::Serve => signature_in(CallConv::SystemV, 1, 0),
        }
    }

    pub fn definition(self) -> Option<fn(&mut Emitter)> {
        match self {
            Helper::Main => Some(main),
            Helper::Enter => Some(enter),
            Helper::Request => Some(request),
            Helper::Force => Some(force),
            Helper::Recall => Some(recall),
            Helper::Apply => Some(apply),
            Helper::ReadInput => Some(read_input),
            Helper::Start | Helper::Serve => None,
        }
    }

    pub fn callee(self) -> Callee {
        Callee::Known(Code::Helper(self))
    }
}

/// Of a call across which slot 0 holds a root.
fn site_with_root() -> Option<Site> {
    Some(Site { prefix: 1, ..Site::default() })
}

fn main(emitter: &mut Emitter) {
    let mut arguments = emitter.parameters(2);
    arguments.push(emitter.address(Data::Program, 0));
    emitter.call(Helper::Start.callee(), &arguments, 0, None);
    emitter.unreachable();
}

fn load_heap_pointer(emitter: &mut Emitter) {
    let pointer = emitter.load_register(offset_of!(Registers, heap_pointer));
    emitter.ins().set_pinned_reg(pointer);
}

fn store_heap_pointer(emitter: &mut Emitter) {
    let pointer = emitter.ins().get_pinned_reg(I64);
    emitter.store_register(offset_of!(Registers, heap_pointer), pointer);
}

/// The way in from the runtime, which expects the register of the heap pointer to be preserved.
fn enter(emitter: &mut Emitter) {
    let code = emitter.parameters(1)[0];
    let preserved = emitter.ins().get_pinned_reg(I64);
    load_heap_pointer(emitter);
    let arguments = emitter.load_scratch(0, REGISTER_ARGUMENTS);
    let result = emitter.call(Callee::Address(code), &arguments, 1, None);
    store_heap_pointer(emitter);
    emitter.ins().set_pinned_reg(preserved);
    emitter.finish(&result);
}

/// The way out. It saves every register, so that slow paths cost the fast ones nothing.
fn request(emitter: &mut Emitter) {
    store_heap_pointer(emitter);
    let frame = emitter.ins().get_frame_pointer(I64);
    emitter.call(Helper::Serve.callee(), &[frame], 0, None);
    load_heap_pointer(emitter);
    emitter.finish(&[]);
}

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
    emitter.call(code, &[object], 1, site_with_root())[0]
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
fn force(emitter: &mut Emitter) {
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
    let value = emitter.call(Helper::Force.callee(), &[thunk], 1, site_with_root());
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
fn recall(emitter: &mut Emitter) {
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
    let is_ready =
        emitter.compare(IntCC::Equal, descriptor, Header::descriptor(Kind::Closure, 0).into());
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

/// Stands in for the code of any function value. The request says how many arguments there are.
fn apply(emitter: &mut Emitter) {
    let arguments = emitter.parameters(REGISTER_ARGUMENTS);
    emitter.store_scratch(0, &arguments);
    let [plan, done, last] = [(); 3].map(|()| emitter.block());
    emitter.jump(plan, &[]);

    emitter.start(plan, 0);
    emitter.serve(Some(Site::default()));
    let arguments = emitter.load_scratch(0, REGISTER_ARGUMENTS);
    let code = emitter.load_register(offset_of!(Registers, code));
    emitter.leave_unless(code, done);
    let surplus = emitter.load_register(offset_of!(Registers, surplus));
    emitter.leave_unless(surplus, last);
    emitter.store_slot(0, surplus);
    let function = emitter.call(Callee::Address(code), &arguments, 1, site_with_root())[0];
    let surplus = emitter.load_slot(0);
    emitter.store_scratch(0, &[function, surplus]);
    emitter.set_request(Request { service: Service::ApplySurplus, roots: 2, operand: 0 });
    emitter.jump(plan, &[]);

    emitter.start(last, 0);
    emitter.tail_call(Callee::Address(code), &arguments);
    emitter.start(done, 0);
    emitter.finish(&arguments[..1]);
}

fn read_input(emitter: &mut Emitter) {
    let suspension = emitter.parameters(1);
    emitter.store_scratch(0, &suspension);
    let request = Request { service: Service::ReadInput, roots: 0, operand: 0 };
    emitter.request(request, Some(Site::default()));
    let result = emitter.load_scratch(0, 1);
    emitter.finish(&result);
}
