//! The state of a running program, and the calls between the runtime and generated code.

use core::cell::RefCell;

use crate::apply::{self, Plan};
use crate::heap::Heap;
use crate::heap::object::Object;
use crate::input::Reader;
use crate::layout::{Kind, Program, Request, Service, Value};
use crate::natural;
use crate::system;
use crate::tables::Interface;

pub struct Machine {
    pub program: &'static Program,
    pub interface: &'static Interface,
    pub heap: Heap,
    pub reader: Reader,
}

/// A global variable of a process that has one thread.
pub struct Global<T>(RefCell<Option<T>>);

// SAFETY: compiled programs start no threads, and their signal handlers use no `Global`.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    pub const fn new() -> Self {
        Global(RefCell::new(None))
    }

    pub fn set(&self, value: T) {
        self.0.replace(Some(value));
    }

    pub fn take(&self) -> T {
        self.0.take().expect("the variable has been set")
    }

    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        action(self.0.borrow_mut().as_mut().expect("the variable has been set"))
    }
}

pub static MACHINE: Global<Machine> = Global::new();

/// Runs generated code on the scratch words. It may collect.
pub fn enter(code: usize) -> Value {
    let enter = MACHINE.with(|machine| machine.program.enter);
    // SAFETY: the address is from the program's own tables, and the machine is not borrowed.
    let result = unsafe { enter(code) };
    MACHINE.with(|machine| machine.heap.count_allocation());
    result
}

fn enter_with(code: fn(&Program) -> usize, argument: Value) -> Value {
    enter(MACHINE.with(|machine| {
        machine.heap.scratch(0).set(argument);
        code(machine.program)
    }))
}

/// Runs a thunk, and gives any other value as it is.
pub fn force(value: Value) -> Value {
    if value.is_thunk() { enter_with(|program| program.force, value) } else { value }
}

/// Of a value that generated code has just given, or that was held until now. It is valid until
/// generated code runs again.
pub fn object_of(value: Value) -> Option<Object<'static>> {
    // SAFETY: only the printer and `perform` call this, and they hold each value while generated code runs.
    unsafe { Object::of(value) }
}

/// Of a constructor that [`object_of`] may be asked about.
#[inline(always)]
pub fn field_of(value: Value, index: usize) -> Value {
    object_of(value).map_or(Value(value.0 >> Value::PACKED_SHIFT), |it| it.fields[index].get())
}

/// Of such a value that is part of a result.
pub fn constructor_of(interface: &Interface, value: Value) -> Option<u32> {
    match object_of(value) {
        Some(object) if object.header.is_some() => object.id_if(Kind::Constructor),
        _ => value.as_constructor().or_else(|| {
            interface.shown_marks.iter().find(|(mark, _)| *mark == value.mark()).map(|&(_, id)| id)
        }),
    }
}

pub fn is_memo(value: Value) -> bool {
    let is_suspension = |object: Object| object.is(Kind::Pending) || object.is(Kind::Evaluated);
    !value.is_thunk() && object_of(value).is_some_and(is_suspension)
}

/// Applies a memo, and gives any other value as it is.
pub fn recall(value: Value) -> Value {
    match object_of(value).filter(|_| is_memo(value)) {
        Some(memo) if memo.is(Kind::Evaluated) => memo.fields[0].get(),
        Some(_) => enter_with(|program| program.recall, value),
        None => value,
    }
}

/// Serves the request in the registers.
///
/// # Safety
/// Only generated code may call it, with the frame pointer of the stub that saves its registers.
#[cfg_attr(standalone, unsafe(no_mangle))]
pub unsafe extern "C" fn miniagda_serve(frame: usize) {
    MACHINE.with(|machine| {
        let request = Request::decode(machine.program.registers.request.get());
        (machine.heap.frame, machine.heap.scratch_roots) = (frame, request.roots as usize);
        machine.serve(request.service, request.operand as usize);
        (machine.heap.frame, machine.heap.scratch_roots) = (0, 0);
    });
}

impl Machine {
    fn serve(&mut self, service: Service, operand: usize) {
        let (first, second) = (self.heap.scratch(0), self.heap.scratch(1));
        match service {
            Service::Collect => self.heap.reserve(operand),
            Service::Calculate => {
                natural::run(&mut self.heap, &self.interface.calculations[operand])
            }
            Service::Compare => {
                let compare =
                    if operand == 1 { natural::signed::compare } else { natural::compare };
                first.set(Value((compare(first.get(), second.get()) as i64 + 1) as u64));
            }
            // SAFETY: generated code has just written a field or a constant there.
            Service::Remember => unsafe { self.heap.remember(first.get().0 as usize) },
            Service::Apply => self.apply(),
            Service::ApplySurplus => {
                apply::unpack_surplus(&mut self.heap);
                self.apply();
            }
            Service::ReadInput => first.set(self.resume_input(first.get(), second.get())),
            Service::Fail => self.fail(&self.interface.messages[operand]),
            Service::Cycle => self.fail_in_cycle(),
        }
    }

    fn apply(&mut self) {
        let (code, surplus) = match apply::plan(&mut self.heap, self.program.recall) {
            Plan::Return => (0, Value::ZERO),
            Plan::Call { code, surplus } => (code, surplus),
            Plan::Cycle => self.fail_in_cycle(),
        };
        self.program.registers.code.set(code);
        self.program.registers.surplus.set(surplus.0);
    }

    fn fail_in_cycle(&mut self) -> ! {
        self.fail("a definition needs its own value, so it would never finish")
    }

    fn fail(&mut self, message: &str) -> ! {
        self.heap.count_allocation();
        system::fail(1, format_args!("{message}"))
    }
}
