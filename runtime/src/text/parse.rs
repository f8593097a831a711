//! Reads a value by its type's grammar, into instructions for a stack machine.
//!
//! ```text
//! cons 1 nil    becomes    Number(1), Construct(nil), Construct(cons)
//! ```

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::literal::List;
use super::tokens::{Token, tokenize};
use crate::natural::Natural;
use crate::tables::{Constructor, Field, Input, Interface, Notation};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    Number(Natural),
    Dummy,
    /// Takes the constructor's shown fields from the stack.
    Construct(u32),
    /// Applies a constructor so many times.
    Repeat(u32, u64),
    /// Wraps the top of the stack in a memo.
    Delay,
    /// A suspension that was written `...`.
    Omitted {
        is_thunk: bool,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    /// Counts characters from 1.
    pub column: usize,
    expected: String,
    found: String,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "expected {}, found {}", self.expected, self.found)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Free,
    /// A constructor with fields needs parentheses here.
    Argument,
    /// After a comma that another one follows: a pair without its parentheses.
    PairTail,
}

pub(super) enum Goal {
    Value(u32, Position),
    /// A comma, and the second component of a pair.
    Second(u32),
    /// What follows so many elements of a list.
    Elements(List, u64),
    Close,
    Emit(Instruction),
}

pub(super) struct Parser<'a> {
    pub interface: &'a Interface,
    text: &'a str,
    pub tokens: Vec<Token<'a>>,
    pub next: usize,
    /// How many grammars have been entered since a token was last taken.
    idle_steps: usize,
    pub goals: Vec<Goal>,
    pub instructions: Vec<Instruction>,
}

pub fn parse(interface: &Interface, input: u32, text: &str) -> Result<Vec<Instruction>, Error> {
    let goals = vec![Goal::Value(input, Position::Free)];
    let tokens = tokenize(text);
    let mut parser =
        Parser { interface, text, tokens, next: 0, idle_steps: 0, goals, instructions: vec![] };
    if parser.bare_string(input, text) {
        return Ok(parser.instructions);
    }
    while let Some(goal) = parser.goals.pop() {
        match goal {
            Goal::Value(input, position) => parser.value(input, position)?,
            Goal::Second(input) => {
                let is_flattened = parser.expect(",", "`,`")?.has_comma;
                let position = if is_flattened { Position::PairTail } else { Position::Free };
                parser.goals.push(Goal::Value(input, position));
            }
            Goal::Elements(list, count) => parser.more_elements(list, count)?,
            Goal::Close => drop(parser.expect(")", "`)`")?),
            Goal::Emit(instruction) => parser.instructions.push(instruction),
        }
    }
    if !parser.peek().text.is_empty() {
        return Err(parser.error("the end of the value"));
    }
    Ok(parser.instructions)
}

impl<'a> Parser<'a> {
    pub fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    pub fn advance(&mut self) {
        (self.next, self.idle_steps) = (self.next + 1, 0);
    }

    pub fn expect(&mut self, text: &str, description: &str) -> Result<Token<'a>, Error> {
        let token = self.peek();
        if token.text != text {
            return Err(self.error(description));
        }
        self.advance();
        Ok(token)
    }

    fn error(&self, expected: &str) -> Error {
        const LONGEST: usize = 40;
        let token = self.peek();
        let printable = |it: char| if it.is_control() { char::REPLACEMENT_CHARACTER } else { it };
        let start: String = token.text.chars().take(LONGEST).map(printable).collect();
        let found = match token.text.chars().count() {
            0 => "nothing more".to_string(),
            1..=LONGEST => format!("`{start}`"),
            _ => format!("`{start}...`"),
        };
        let column = self.text[..token.offset].chars().count() + 1;
        Error { column, expected: expected.to_string(), found }
    }

    fn value(&mut self, input: u32, position: Position) -> Result<(), Error> {
        let token = self.peek();
        if token.text == "(" && !token.has_comma && position != Position::PairTail {
            self.advance();
            self.goals.extend([Goal::Close, Goal::Value(input, Position::Free)]);
            return Ok(());
        }
        self.idle_steps += 1;
        if self.idle_steps > 2 * self.interface.inputs.len() {
            return Err(self.error("`...`"));
        }
        match self.interface.inputs[input as usize] {
            Input::Number { below, unary } => self.number(below, unary),
            Input::Data { ref alternatives } => self.data(alternatives, position),
            Input::Delayed { .. } if token.text == "..." && position != Position::PairTail => {
                self.word(Instruction::Omitted { is_thunk: false })
            }
            Input::Delayed { inner } => {
                self.goals.extend([Goal::Emit(Instruction::Delay), Goal::Value(inner, position)]);
                Ok(())
            }
            Input::Dummy if token.text == "_" => self.word(Instruction::Dummy),
            Input::Dummy => Err(self.error("`_`")),
            Input::Unreadable => {
                Err(self.error("a value of a type that cannot be written as text"))
            }
        }
    }

    fn word(&mut self, instruction: Instruction) -> Result<(), Error> {
        self.advance();
        self.instructions.push(instruction);
        Ok(())
    }

    fn number(&mut self, below: Option<u64>, unary: Option<(u32, u32)>) -> Result<(), Error> {
        let Some(number) = Natural::parse(self.peek().text) else {
            return Err(self.error("a natural number"));
        };
        let Some(limit) = below.or(unary.map(|_| u64::MAX)) else {
            return self.word(Instruction::Number(number));
        };
        match (number.as_word(), unary) {
            (Some(count), Some((zero, successor))) if count < limit => {
                self.instructions.push(Instruction::Construct(zero));
                self.word(Instruction::Repeat(successor, count))
            }
            (Some(word), None) if word < limit => self.word(Instruction::Number(number)),
            _ => Err(self.error(&format!("a number below {limit}"))),
        }
    }

    pub fn constructor(&self, id: u32) -> &'a Constructor {
        &self.interface.constructors[id as usize]
    }

    fn data(
        &mut self,
        alternatives: &'a [(u32, Vec<u32>)],
        position: Position,
    ) -> Result<(), Error> {
        if self.literal(alternatives) {
            return Ok(());
        }
        let text = self.peek().text;
        for (id, fields) in alternatives {
            let constructor = self.constructor(*id);
            if constructor.is_coinductive && text == "..." {
                return self.word(Instruction::Omitted { is_thunk: true });
            }
            if constructor.notation == Notation::Pair {
                return self.pair(*id, fields, position);
            }
            if constructor.name == text {
                if position == Position::Argument && !fields.is_empty() {
                    return Err(self.error(&format!("parentheses around `{text}` and its fields")));
                }
                self.advance();
                self.construct(*id, fields.iter().map(|&it| Goal::Value(it, Position::Argument)));
                return Ok(());
            }
        }
        Err(self.error(self.describe_literal(alternatives).unwrap_or(&self.names(alternatives))))
    }

    fn pair(&mut self, id: u32, fields: &[u32], position: Position) -> Result<(), Error> {
        let &[first, second] = fields else {
            self.construct(id, fields.iter().map(|&only| Goal::Value(only, position)));
            return Ok(());
        };
        if position != Position::PairTail {
            self.expect("(", "a pair in parentheses")?;
            self.goals.push(Goal::Close);
        }
        self.construct(id, [Goal::Value(first, Position::Free), Goal::Second(second)].into_iter());
        Ok(())
    }

    /// Plans to read the shown fields, and then to build the constructor.
    fn construct(&mut self, id: u32, fields: impl DoubleEndedIterator<Item = Goal>) {
        self.goals.push(Goal::Emit(Instruction::Construct(id)));
        for (goal, (_, field)) in fields.rev().zip(self.constructor(id).shown_fields().rev()) {
            if field == Field::Memo {
                self.goals.push(Goal::Emit(Instruction::Delay));
            }
            self.goals.push(goal);
        }
    }

    fn names(&self, alternatives: &[(u32, Vec<u32>)]) -> String {
        let names: Vec<_> = alternatives
            .iter()
            .map(|&(id, _)| format!("`{}`", self.constructor(id).name))
            .collect();
        match &names[..] {
            [] => "a value of an empty type".to_string(),
            [only] => only.clone(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        }
    }
}
