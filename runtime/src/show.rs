//! Shows values, with an explicit stack, so that their depth is no limit.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{Display, Write};

use crate::layout::{Kind, Value};
use crate::machine::{MACHINE, constructor_of, field_of, force, is_memo, object_of, recall};
use crate::natural::Natural;
use crate::system::output::{Output, print};
use crate::tables::{Constructor, Field, Interface, Notation};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Free,
    Argument,
    /// The second component of a pair, where another pair goes without its parentheses.
    PairTail,
}

enum Task {
    /// Prints `before`, and then the topmost held value.
    Show { before: &'static str, field: Field, position: Position, depth: u64 },
    /// Counted, so that a long list takes constant space.
    Close(u64),
    /// Goes on with the topmost held value, which is the rest of a list in brackets.
    Elements { depth: u64 },
}

pub struct Printer {
    interface: &'static Interface,
    depth: u64,
    tasks: Vec<Task>,
}

fn hold(value: Value) {
    MACHINE.with(|machine| machine.heap.held.push(value));
}

fn release() -> Value {
    MACHINE.with(|machine| machine.heap.pop())
}

/// Characters between quotes, with Rust's escapes.
fn print_quoted(characters: impl Iterator<Item = Value>, quote: char) {
    // Printing reports its own failures.
    let _ = Output.write_char(quote);
    for character in characters {
        let code = field_of(character, 0).as_small().and_then(|it| u32::try_from(it).ok());
        let code = code.unwrap_or(u32::MAX);
        let _ = match char::from_u32(code) {
            Some(other @ ('"' | '\'')) if other != quote => Output.write_char(other),
            Some(character) => write!(Output, "{}", character.escape_debug()),
            None => write!(Output, "\\u{{{code:x}}}"),
        };
    }
    let _ = Output.write_char(quote);
}

fn print_number(number: impl Display) {
    // Printing reports its own failures.
    let _ = write!(Output, "{number}");
}

impl Printer {
    pub fn new(interface: &'static Interface, depth: u64) -> Printer {
        Printer { interface, depth, tasks: vec![] }
    }

    pub fn show_line(&mut self, value: Value) {
        self.show_field_line(value, Field::Plain);
    }

    /// Shows the elements of a list or a stream, one a line.
    pub fn show_elements(&mut self, mut sequence: Value) {
        loop {
            while sequence.is_thunk() || is_memo(sequence) {
                sequence = recall(force(sequence));
            }
            let Some(constructor) = self.constructor_of(sequence) else { return };
            let mut fields = constructor.shown_fields();
            let (Some((element, field)), Some((rest, _))) = (fields.next(), fields.next()) else {
                return;
            };
            hold(field_of(sequence, rest));
            self.show_field_line(field_of(sequence, element), field);
            sequence = release();
        }
    }

    fn show_field_line(&mut self, value: Value, field: Field) {
        self.push(value, "", field, Position::Free, self.depth);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Close(count) => (0..count).for_each(|_| print(")")),
                Task::Elements { depth } => self.show_elements_after(", ", release(), depth),
                Task::Show { before, field, position, depth } => {
                    print(before);
                    let value = if field == Field::Memo { recall(release()) } else { release() };
                    self.show(value, position, depth);
                }
            }
        }
        print("\n");
    }

    fn push(&mut self, value: Value, before: &'static str, field: Field, at: Position, depth: u64) {
        hold(value);
        self.tasks.push(Task::Show { before, field, position: at, depth });
    }

    fn open_parenthesis(&mut self) {
        print("(");
        match self.tasks.last_mut() {
            Some(Task::Close(count)) => *count += 1,
            _ => self.tasks.push(Task::Close(1)),
        }
    }

    fn constructor_of(&self, value: Value) -> Option<&'static Constructor> {
        Some(&self.interface.constructors[constructor_of(self.interface, value)? as usize])
    }

    fn is_coinductive(&self, value: Value) -> bool {
        value.is_thunk() || self.constructor_of(value).is_some_and(|it| it.is_coinductive)
    }

    fn show(&mut self, mut value: Value, position: Position, mut depth: u64) {
        while depth > 0 && is_memo(value) {
            value = recall(value);
            depth -= u64::from(!self.is_coinductive(value));
        }
        if depth == 0 && (is_memo(value) || self.is_coinductive(value)) {
            return print("...");
        }
        value = force(value);
        if let Some(constructor) = self.constructor_of(value) {
            let depth = depth - u64::from(constructor.is_coinductive);
            match constructor.notation {
                Notation::Named => self.show_named(value, constructor, position, depth),
                Notation::Pair => self.show_pair(value, constructor, position, depth),
                Notation::Zero | Notation::Successor => self.show_unary(value),
                Notation::Nil => print("[]"),
                Notation::Cons => self.show_list(value, depth),
                Notation::Character => print_quoted([value].into_iter(), '\''),
                Notation::Integer => print_number(Natural::load(field_of(value, 0))),
                Notation::NegativeInteger => {
                    if position == Position::Argument {
                        self.open_parenthesis();
                    }
                    print_number(format_args!(
                        "-{}",
                        Natural::load(field_of(value, 0)).successor()
                    ));
                }
            }
        } else if value == Value::DUMMY {
            print("_");
        } else if object_of(value).is_none_or(|object| object.is(Kind::Big)) {
            print_number(Natural::load(value));
        } else {
            print("<function>");
        }
    }

    fn show_list(&mut self, list: Value, depth: u64) {
        if self
            .constructor_of(field_of(list, 0))
            .is_none_or(|it| it.notation != Notation::Character)
        {
            return self.show_elements_after("[", list, depth);
        }
        let cells = core::iter::successors(object_of(list), |cell| object_of(cell.fields[1].get()));
        print_quoted(cells.map(|cell| cell.fields[0].get()), '"');
    }

    fn show_elements_after(&mut self, before: &'static str, list: Value, depth: u64) {
        if object_of(list).is_none() {
            return print("]");
        }
        hold(field_of(list, 1));
        self.tasks.push(Task::Elements { depth });
        self.push(field_of(list, 0), before, Field::Plain, Position::Free, depth);
    }

    fn show_named(&mut self, value: Value, constructor: &Constructor, at: Position, depth: u64) {
        if at == Position::Argument && constructor.shown_fields().next().is_some() {
            self.open_parenthesis();
        }
        print(&constructor.name);
        for (index, field) in constructor.shown_fields().rev() {
            self.push(field_of(value, index), " ", field, Position::Argument, depth);
        }
    }

    fn show_pair(&mut self, value: Value, constructor: &Constructor, at: Position, depth: u64) {
        let mut fields = constructor.shown_fields();
        match (fields.next(), fields.next()) {
            (Some((first, first_field)), Some((second, second_field))) => {
                if at != Position::PairTail {
                    self.open_parenthesis();
                }
                self.push(field_of(value, second), ", ", second_field, Position::PairTail, depth);
                self.push(field_of(value, first), "", first_field, Position::Free, depth);
            }
            (Some((only, field)), None) => self.push(field_of(value, only), "", field, at, depth),
            (None, _) => print("_"),
        }
    }

    fn show_unary(&self, mut value: Value) {
        let mut count = 0u64;
        while let Some((index, _)) =
            self.constructor_of(value).and_then(|constructor| constructor.shown_fields().next())
        {
            (value, count) = (recall(field_of(value, index)), count + 1);
        }
        print_number(count);
    }
}
