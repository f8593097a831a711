//! Reading a value from text: first its bracketing, then its meaning by the grammar of its type.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigUint;

use super::literal::{list, of_numbers, string};
use super::value::{State, Thunk, Value};
use super::{Stop, with_room};
use crate::core::{ConstructorId, DataId, Input, InputId, Mode, Program};
use crate::syntax::{first_unescaped, unescape};

pub(super) struct Misreading {
    /// In characters, from 1.
    pub(super) column: usize,
    expected: String,
}

impl fmt::Display for Misreading {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "expected {}", self.expected)
    }
}

pub(super) fn read<'p>(
    program: &'p Program,
    inputs: &'p [Input],
    input: InputId,
    text: &str,
) -> Result<Thunk<'p>, Misreading> {
    let mut reader = Reader { program, inputs, text, rest: text, nodes: Vec::new() };
    // A whole argument that is a string needs no quotes.
    if reader.is_string(input) && !text.starts_with('"') {
        return Ok(string(program, text.chars().map(u32::from)));
    }
    let root = reader.tuple()?;
    if !reader.peek().is_empty() {
        return Err(reader.misreading(reader.rest, "the end of the value"));
    }
    reader.value(root, input, 0)
}

/// A constructor with its kept arguments. The erased ones are unknown.
pub(super) fn construct<'p>(
    program: &Program,
    id: ConstructorId,
    kept: Vec<Thunk<'p>>,
) -> Value<'p> {
    let mut kept = kept.into_iter();
    let arguments = program[id].arguments.iter().map(|binder| {
        let given = if binder.mode.is_kept() { kept.next() } else { None };
        given.unwrap_or_else(|| Value::Unknown.into())
    });
    Value::Construct(id, arguments.collect())
}

/// A word with its arguments, a pair, whose word is `,`, or a list, whose word is `[`. Nodes refer to
/// each other by place, so that dropping a deep one takes no stack.
struct Node<'t> {
    word: &'t str,
    /// The text from its start on.
    start: &'t str,
    children: Vec<usize>,
}

struct Reader<'p, 't> {
    program: &'p Program,
    inputs: &'p [Input],
    text: &'t str,
    rest: &'t str,
    nodes: Vec<Node<'t>>,
}

/// White space, a byte-order mark, or the end-of-file mark of old editors.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

impl<'p, 't> Reader<'p, 't> {
    fn misreading(&self, at: &str, expected: impl Into<String>) -> Misreading {
        let column = self.text[..self.text.len() - at.len()].chars().count() + 1;
        Misreading { column, expected: expected.into() }
    }

    fn peek(&mut self) -> &'t str {
        self.rest = self.rest.trim_start_matches(is_blank);
        let end = match self.rest.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                first_unescaped(&self.rest[1..], &[quote]).map(|it| it + 2)
            }
            _ => self.rest.find(|it| is_blank(it) || "()[],".contains(it)),
        };
        &self.rest[..end.map_or(self.rest.len(), |end| end.max(1))]
    }

    fn take(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.rest = &self.rest[token.len()..];
        }
        is_next
    }

    fn node(&mut self, node: Node<'t>) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn application(&mut self) -> Result<usize, Misreading> {
        let is_word = !matches!(self.peek(), "(" | "[");
        let head = self.atom()?;
        while is_word && !matches!(self.peek(), "" | ")" | "]" | ",") {
            let argument = self.atom()?;
            self.nodes[head].children.push(argument);
        }
        Ok(head)
    }

    fn tuple(&mut self) -> Result<usize, Misreading> {
        let first = self.application()?;
        if !self.take(",") {
            return Ok(first);
        }
        let children = vec![first, with_room(|| self.tuple())?];
        Ok(self.node(Node { word: ",", start: self.nodes[first].start, children }))
    }

    fn atom(&mut self) -> Result<usize, Misreading> {
        let (word, start, mut children) = (self.peek(), self.rest, Vec::new());
        if matches!(word, "" | ")" | "]" | ",") {
            return Err(self.misreading(start, "a value"));
        }
        self.take(word);
        if word == "(" {
            let inner = with_room(|| self.tuple())?;
            return if self.take(")") { Ok(inner) } else { Err(self.misreading(self.rest, "`)`")) };
        }
        while word == "[" && !self.take("]") {
            if !children.is_empty() && !self.take(",") {
                return Err(self.misreading(self.rest, "`,` or `]`"));
            }
            children.push(with_room(|| self.application())?);
        }
        Ok(self.node(Node { word, start, children }))
    }

    /// The grammars of the fields, if this grammar has that constructor of `Std`.
    fn standard(&self, input: InputId, name: &str) -> Option<&'p [InputId]> {
        let Input::Data(constructors) = &self.inputs[input.0 as usize] else { return None };
        constructors
            .iter()
            .find(|it| self.program[it.0].standard_name() == Some(name))
            .map(|it| &it.1[..])
    }

    fn is_string(&self, input: InputId) -> bool {
        self.standard(input, "cons").is_some_and(|it| self.standard(it[0], "fromCode").is_some())
    }

    /// A value that is written in the notation of `Std`.
    fn literal(&self, node: &Node, input: InputId) -> Result<Option<Thunk<'p>>, Misreading> {
        let (program, has) = (self.program, |name| self.standard(input, name).is_some());
        let digits = node.word.strip_prefix('-').unwrap_or(node.word);
        let unquoted = |quote| unescape(node.word.strip_prefix(quote)?.strip_suffix(quote)?).ok();
        Ok(match (node.word, &node.children[..], self.standard(input, "cons")) {
            ("[", [], _) => has("nil").then(|| list(program, Vec::new())),
            ("[", children, Some(fields)) => {
                let elements =
                    children.iter().map(|&it| with_room(|| self.value(it, fields[0], 0)));
                Some(list(program, elements.collect::<Result<_, _>>()?))
            }
            (_, [_, ..], _) => None,
            _ if self.is_string(input) => {
                unquoted('"').map(|it| string(program, it.chars().map(u32::from)))
            }
            _ if has("fromCode") => (unquoted('\'').and_then(|it| it.parse::<char>().ok()))
                .map(|it| of_numbers(program, "fromCode")(u32::from(it).into())),
            _ if has("toInt") => {
                natural(digits).map(|size| match size.bits() == 0 || digits == node.word {
                    true => of_numbers(program, "toInt")(size),
                    false => of_numbers(program, "negSucc")(size - 1u8),
                })
            }
            _ => None,
        })
    }

    /// `idle` counts the grammars that have been entered at this node, to end a cycle of them.
    fn value(&self, place: usize, input: InputId, idle: usize) -> Result<Thunk<'p>, Misreading> {
        let node = &self.nodes[place];
        if let Some(literal) = self.literal(node, input)? {
            return Ok(literal);
        }
        let wrong = |expected: &str| Err(self.misreading(node.start, expected));
        let inner = |place, input, idle| with_room(|| self.value(place, input, idle));
        let value = match (&self.inputs[input.0 as usize], node.word, &node.children[..]) {
            _ if idle > self.inputs.len() => return wrong("`...`"),
            (&Input::Number { data, below }, ..) => self.number(node, data, below)?,
            (Input::Data(constructors), ..) => self.data(node, constructors)?,
            (&Input::Pair(None, second), ..) => {
                Value::Pair(Mode::Erased, Value::Unknown.into(), inner(place, second, idle + 1)?)
            }
            (&Input::Pair(Some(first), second), ",", &[left, right]) => {
                Value::Pair(Mode::Kept, inner(left, first, 0)?, inner(right, second, 0)?)
            }
            (Input::Pair(..), ..) => return wrong("a pair"),
            (Input::Delayed(_), "...", []) => Value::Constant(omitted()),
            (&Input::Delayed(result), ..) => Value::Constant(inner(place, result, idle + 1)?),
            (Input::Type, "_", []) => Value::Unknown,
            (Input::Type, ..) => return wrong("`_`"),
            (Input::Unreadable, ..) => {
                return wrong("a value of a type that cannot be written as text");
            }
        };
        Ok(value.into())
    }

    fn number(
        &self,
        node: &Node,
        data: DataId,
        below: Option<u64>,
    ) -> Result<Value<'p>, Misreading> {
        match (natural(node.word).filter(|_| node.children.is_empty()), below) {
            (None, _) => Err(self.misreading(node.start, "a natural number")),
            (Some(number), Some(limit)) if number >= limit.into() => {
                Err(self.misreading(node.start, format!("a number below {limit}")))
            }
            (Some(number), _) => Ok(Value::Number(data, Rc::new(number))),
        }
    }

    fn data(
        &self,
        node: &Node,
        constructors: &[(ConstructorId, Vec<InputId>)],
    ) -> Result<Value<'p>, Misreading> {
        let name = |id: ConstructorId| self.program[id].short_name();
        let is_coinductive = |id: ConstructorId| self.program[self.program[id].data].is_coinductive;
        if node.word == "..." && constructors.iter().any(|(id, _)| is_coinductive(*id)) {
            return Ok(Value::Folded(omitted()));
        }
        let Some((id, fields)) = constructors.iter().find(|(id, _)| name(*id) == node.word) else {
            let names: Vec<String> =
                constructors.iter().map(|it| format!("`{}`", name(it.0))).collect();
            let has = |name| {
                constructors.iter().any(|it| self.program[it.0].standard_name() == Some(name))
            };
            let expected = match () {
                () if names.is_empty() => "a value of an empty type",
                () if has("nil") => "a list, as in [1, 2], or a string, as in \"text\"",
                () if has("fromCode") => "a character, as in 'c'",
                () if has("toInt") => "an integer",
                () => &names.join(" or "),
            };
            return Err(self.misreading(node.start, expected));
        };
        if fields.len() != node.children.len() {
            let expected = format!("`{}` with {} fields", node.word, fields.len());
            return Err(self.misreading(node.start, expected));
        }
        let children = node.children.iter().zip(fields);
        let kept = children.map(|(&child, &input)| with_room(|| self.value(child, input, 0)));
        Ok(construct(self.program, *id, kept.collect::<Result<_, _>>()?))
    }
}

fn natural(digits: &str) -> Option<BigUint> {
    digits.parse().ok().filter(|_| digits.bytes().all(|it| it.is_ascii_digit()))
}

fn omitted<'p>() -> Thunk<'p> {
    let message = "the program needs more of an argument that ends in `...`";
    Thunk::new(State::Fail(Box::new(Stop::BadInput(message.into()))))
}
