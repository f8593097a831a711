//! Builds the arguments of `main` in the heap, from parsed text and from standard input.
//!
//! Each function here that builds a value leaves it on top of the heap's held values.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::layout::{Header, Kind, Value};
use crate::machine::Machine;
use crate::system::{self, output};
use crate::tables::{Field, Input, Interface, Representation};
use crate::text::lines::{Lines, Next};
use crate::text::parse::{Instruction, parse};

#[derive(Default)]
pub struct Reader {
    lines: Lines,
    buffer: Vec<u8>,
}

impl Reader {
    fn next_line(&mut self) -> Option<String> {
        loop {
            match self.lines.next_line() {
                Next::Line(line) => return Some(line),
                Next::End => return None,
                Next::NeedsInput => self.fill(),
            }
        }
    }

    fn fill(&mut self) {
        // Whoever writes the input may be waiting for the output.
        output::flush();
        self.buffer.resize(32 << 10, 0);
        let count = system::read_input(&mut self.buffer);
        self.lines.feed(&self.buffer[..count]);
    }
}

/// The constructors of a list or a stream.
struct Sequence {
    empty: Option<u32>,
    cell: Option<Cell>,
    is_coinductive: bool,
}

#[derive(Clone, Copy)]
struct Cell {
    constructor: u32,
    element: u32,
    rest: u32,
}

impl Sequence {
    fn of(interface: &Interface, input: u32) -> Option<Sequence> {
        let Input::Data { alternatives } = &interface.inputs[input as usize] else { return None };
        let mut sequence = Sequence { empty: None, cell: None, is_coinductive: false };
        for &(constructor, ref fields) in alternatives {
            sequence.is_coinductive = interface.constructors[constructor as usize].is_coinductive;
            match fields[..] {
                [] if sequence.empty.is_none() => sequence.empty = Some(constructor),
                [element, rest] if sequence.cell.is_none() => {
                    sequence.cell = Some(Cell { constructor, element, rest });
                }
                _ => return None,
            }
        }
        (!alternatives.is_empty()).then_some(sequence)
    }
}

/// Whether the values of this grammar can be read one element a line.
pub fn is_sequence(interface: &Interface, mut input: u32) -> bool {
    // A list of known length has a grammar for each length. Any other comes back to an earlier one.
    let mut has_elements = false;
    for _ in 0..=interface.inputs.len() {
        input = match (&interface.inputs[input as usize], Sequence::of(interface, input)) {
            (&Input::Delayed { inner }, _) => inner,
            (_, Some(Sequence { cell: Some(cell), .. })) => {
                has_elements = true;
                cell.rest
            }
            (_, sequence) => return sequence.is_some(),
        };
    }
    has_elements
}

impl Machine {
    pub fn build(&mut self, instructions: &[Instruction]) {
        for instruction in instructions {
            match *instruction {
                Instruction::Number(ref number) => {
                    let value = number.store(&mut self.heap);
                    self.heap.held.push(value);
                }
                Instruction::Dummy => self.heap.held.push(Value::DUMMY),
                Instruction::Construct(id) => self.construct(id),
                Instruction::Repeat(id, count) => (0..count).for_each(|_| self.construct(id)),
                Instruction::Delay => self.delay(),
                Instruction::Omitted { is_thunk } => self.suspend(is_thunk, None),
            }
        }
    }

    pub fn construct(&mut self, id: u32) {
        let fields = &self.interface.constructors[id as usize].fields;
        let (tag, header) = match self.interface.representations[id as usize] {
            Representation::Nullary => return self.heap.held.push(Value::constructor(id)),
            Representation::Cell { tag } => (tag, None),
            Representation::Headed { tag } => {
                (tag, Some(Header::new(Kind::Constructor, id, fields.len())))
            }
            Representation::Packed { mark, .. } => {
                let field = self.heap.held.last_mut().expect("the field is held");
                if let Some(packed) = Value::packed(mark, *field) {
                    return *field = packed;
                }
                (Value::OBJECT_TAG, Some(Header::new(Kind::Constructor, id, 1)))
            }
        };
        let value = self.heap.allocate(tag, header, |heap, index| {
            if fields[index] == Field::Hidden { Value::DUMMY } else { heap.pop() }
        });
        self.heap.held.push(value);
    }

    fn delay(&mut self) {
        let header = Header::new(Kind::Evaluated, 0, 1);
        let memo = self.heap.allocate(Value::OBJECT_TAG, Some(header), |heap, _| heap.pop());
        self.heap.held.push(memo);
    }

    /// A suspension that reads a sequence by this grammar, or without one, that fails.
    fn suspend(&mut self, is_thunk: bool, input: Option<u32>) {
        let fields = [
            Value(self.program.read_input as u64),
            input.and_then(|it| Value::small(it.into())).unwrap_or(Value::DUMMY),
            if is_thunk { Value::DUMMY } else { Value::ZERO },
        ];
        let tag = if is_thunk { Value::THUNK_TAG } else { Value::OBJECT_TAG };
        let header = Header::new(Kind::Pending, 0, fields.len());
        let suspension = self.heap.allocate(tag, Some(header), |_, index| fields[index]);
        self.heap.held.push(suspension);
    }

    /// Runs what [`Machine::suspend`] made, given the two values that it holds.
    pub fn resume_input(&mut self, input: Value, is_thunk: Value) -> Value {
        self.heap.count_allocation();
        let Some(input) = input.as_small() else {
            system::fail(
                2,
                format_args!("the program needs more of an argument that ends in `...`"),
            )
        };
        self.read_sequence(input as u32, is_thunk == Value::DUMMY);
        self.heap.pop()
    }

    /// Reads lines up to the first suspension, which `is_forced` says to pass if it is a thunk.
    pub fn read_sequence(&mut self, mut input: u32, mut is_forced: bool) {
        let interface = self.interface;
        let mut cells = vec![];
        loop {
            if let Input::Delayed { inner } = interface.inputs[input as usize] {
                break self.suspend(false, Some(inner));
            }
            let sequence = Sequence::of(interface, input).expect("the grammar has been checked");
            if sequence.is_coinductive && !core::mem::take(&mut is_forced) {
                break self.suspend(true, Some(input));
            }
            let Some(cell) = self.read_element(&sequence) else { break };
            cells.push(cell.constructor);
            if self.is_memo_field(cell, 1) {
                break self.suspend(false, Some(cell.rest));
            }
            input = cell.rest;
        }
        cells.into_iter().rev().for_each(|constructor| self.construct(constructor));
    }

    fn is_memo_field(&self, cell: Cell, shown_index: usize) -> bool {
        let mut fields = self.interface.constructors[cell.constructor as usize].shown_fields();
        fields.nth(shown_index).is_some_and(|(_, field)| field == Field::Memo)
    }

    /// Builds the next element and gives its cell, or at the end builds the empty sequence.
    fn read_element(&mut self, sequence: &Sequence) -> Option<Cell> {
        let line = self.reader.next_line();
        let number = self.reader.lines.number;
        match (line, sequence.cell, sequence.empty) {
            (Some(line), Some(cell), _) => {
                self.build(&parse(self.interface, cell.element, &line).unwrap_or_else(|error| {
                    let column = error.column;
                    system::fail(2, format_args!("standard input:{number}:{column}: {error}"))
                }));
                if self.is_memo_field(cell, 0) {
                    self.delay();
                }
                Some(cell)
            }
            (Some(_), None, _) => {
                system::fail(2, format_args!("standard input:{number}:1: too many elements"))
            }
            (None, _, Some(empty)) => {
                self.construct(empty);
                None
            }
            (None, Some(cell), None) if sequence.is_coinductive || self.is_lazy(cell) => {
                system::exit(0)
            }
            (None, _, None) => system::fail(2, format_args!("standard input has too few elements")),
        }
    }

    fn is_lazy(&self, cell: Cell) -> bool {
        let is_delayed = matches!(self.interface.inputs[cell.rest as usize], Input::Delayed { .. });
        is_delayed || self.is_memo_field(cell, 1)
    }
}
