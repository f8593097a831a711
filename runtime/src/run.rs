//! A compiled program from start to end.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::{CStr, c_char, c_int};
use core::sync::atomic::Ordering::Relaxed;

use crate::command::{self, Argument, Command, Options};
use crate::heap::{Heap, Mutator};
use crate::layout::{Array, Program};
use crate::machine::{self, Global, MACHINE, Machine};
use crate::perform;
use crate::show::Printer;
use crate::system::{self, limit, output, stack, statistics};
use crate::tables::{Interface, Wire};

/// What is carried over to the new stack.
static START: Global<(&Program, &Interface, Options, Vec<Vec<u8>>)> = Global::new();

/// Runs a program, and ends the process.
///
/// # Safety
/// The arguments must be those of C's `main`, and the record that the code generator wrote.
#[cfg_attr(standalone, unsafe(no_mangle))]
pub unsafe extern "C" fn miniagda_start(
    count: c_int,
    words: *const *const c_char,
    program: &'static Program,
) -> ! {
    // SAFETY: by the contract above.
    let word = |index| unsafe { CStr::from_ptr(*words.add(index)) }.to_bytes().to_vec();
    let mut raw_words: Vec<Vec<u8>> = (0..count as usize).map(word).collect();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let path = if raw_words.is_empty() { String::new() } else { text(&raw_words.remove(0)) };
    let name = path.rsplit('/').next().unwrap_or_default();
    let words: Vec<String> = raw_words.iter().map(|it| text(it)).collect();
    let defaults = text(&system::variable(c"MINIAGDA_OPTIONS"));

    stack::watch_for_overflow();
    output::prepare();
    let interface = Box::leak(Box::new(Interface::decode(&mut slice(&program.interface))));
    let options = match command::interpret(interface, &defaults, &words) {
        Ok(Command::Run(options)) => options,
        Ok(Command::Help) => {
            output::print(&command::help(interface, name));
            system::exit(0)
        }
        Err(error) => {
            let usage = command::usage(interface, name);
            system::fail(2, format_args!("{error}\n\n{usage}\nFor more, try --help."))
        }
    };
    if options.stats {
        statistics::report_at_exit();
    }
    let memory = options.memory.unwrap_or_else(limit::default);
    limit::set(memory);
    limit::IS_SET_BY_VARIABLE.store(command::has_effects(interface), Relaxed);
    START.set((program, interface, options, raw_words));
    stack::switch(memory, run)
}

fn slice<T>(array: &'static Array<T>) -> &'static [T] {
    // SAFETY: the code generator wrote the array, and only what is in a `Cell` changes.
    unsafe { core::slice::from_raw_parts(array.start, array.length) }
}

extern "C" fn run() -> ! {
    let (program, interface, options, words) = START.take();
    let code = slice(&program.code);
    let mutator = Mutator {
        registers: program.registers,
        scratch: slice(&program.scratch),
        constants: slice(&program.constants),
        code,
        root_map: slice(&program.root_map),
    };
    // SAFETY: generated code keeps its values where the root map and its requests say.
    let heap = unsafe { Heap::new(mutator, system::variable(c"MINIAGDA_GC_STRESS") == b"1") };
    MACHINE.set(Machine { program, interface, heap, reader: Default::default() });

    let mut printer = Printer::new(interface, options.depth);
    for eval in &interface.evals {
        MACHINE.with(|machine| machine.heap.later = eval.later);
        let value = machine::enter(code[eval.code as usize]);
        output::print(&eval.name);
        output::print(" = ");
        printer.show_line(value);
    }
    if let Some(main) = interface.main.as_ref().filter(|main| main.has_effects) {
        // After its first call the machine runs only closures, which keep their own constants alive.
        MACHINE.with(|machine| machine.heap.later = 0);
        system::exit(
            perform::run(interface, code[main.code as usize], words, options.rehearsal).into(),
        )
    } else if let Some(main) = &interface.main {
        MACHINE.with(|machine| pass_arguments(machine, options.arguments));
        let result = machine::enter(code[main.code as usize]);
        if options.lines { printer.show_elements(result) } else { printer.show_line(result) }
    }
    system::exit(0)
}

/// Leaves them in the scratch words, with no other reference, so that they can die as `main` runs.
fn pass_arguments(machine: &mut Machine, arguments: Vec<Argument>) {
    for argument in arguments {
        match argument {
            Argument::Value(instructions) => machine.build(&instructions),
            Argument::StandardInput(input) => machine.read_sequence(input, false),
        }
    }
    for (index, value) in core::mem::take(&mut machine.heap.held).into_iter().enumerate() {
        machine.heap.scratch(index).set(value);
    }
    machine.heap.later = 0;
}
