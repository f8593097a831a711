//! The part of the runtime that is generated, because it calls generated code or is called by it.

pub mod apply;
pub mod suspensions;

use std::mem::offset_of;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::types::I64;
use miniagdac_runtime::layout::{REGISTER_ARGUMENTS, Registers, Request, Service, Value};
use miniagdac_runtime::tables::Site;

use crate::emitter::{Callee, Emitter, field_offset};
use crate::symbols::{Data, Helper};

/// Writes the code of a helper that is not imported.
pub fn define(emitter: &mut Emitter, helper: Helper) {
    match helper {
        Helper::Main => main(emitter),
        Helper::Enter => enter(emitter),
        Helper::Request => request(emitter),
        Helper::Force => suspensions::define_force(emitter),
        Helper::Chain => suspensions::define_chain(emitter),
        Helper::Recall => suspensions::define_recall(emitter),
        Helper::Apply(count) => apply::mismatched(emitter, count),
        Helper::ApplyInRuntime => apply::in_runtime(emitter),
        Helper::Resume(held) => apply::resume(emitter, held),
        Helper::ReadInput => read_input(emitter),
        Helper::Start | Helper::Serve => unreachable!("the runtime defines it"),
    }
}

/// Of a call across which so many slots hold roots.
fn site_with_roots(count: usize) -> Option<Site> {
    Some(Site { prefix: count as u32, ..Site::default() })
}

fn main(emitter: &mut Emitter) {
    let mut arguments = emitter.parameters(2);
    arguments.push(emitter.address(Data::Program, 0));
    emitter.call(Helper::Start.into(), &arguments, 0, None);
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
    emitter.call(Helper::Serve.into(), &[frame], 0, None);
    load_heap_pointer(emitter);
    emitter.finish(&[]);
}

fn read_input(emitter: &mut Emitter) {
    let suspension = emitter.parameters(1)[0];
    let held = [1, 2].map(|index| emitter.load(suspension, field_offset(Value::OBJECT_TAG, index)));
    emitter.store_scratch(0, &held);
    let request = Request { service: Service::ReadInput, roots: 0, operand: 0 };
    emitter.request(request, site_with_roots(0));
    let result = emitter.load_scratch(0, 1);
    emitter.finish(&result);
}
