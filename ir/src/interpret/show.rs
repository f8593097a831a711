//! Showing a value as a compiled program does.

use std::fmt::Write;

use super::{Interpreter, Kind, Stop, Value};
use crate::{Constructor, FieldKind, Notation, Suspension};

/// What stands around a value.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Alone,
    Argument,
    /// The second component of a pair, where a pair goes on without parentheses of its own.
    RestOfPair,
}

enum Task {
    Text(&'static str),
    Show(Value, FieldKind, u32, Context),
    /// The rest of a list in brackets, and what goes before its first element.
    Elements(&'static str, Value, u32),
}

impl Interpreter<'_> {
    /// Shows coinductive and delayed values to `depth` levels, running them as needed.
    pub fn show(&mut self, value: Value, depth: u32) -> Result<String, Stop> {
        let mut text = String::new();
        let mut tasks = vec![Task::Show(value, FieldKind::Plain, depth, Context::Alone)];
        while let Some(task) = tasks.pop() {
            self.spend(1)?;
            match task {
                Task::Text(piece) => text.push_str(piece),
                Task::Elements(before, list, depth) => match <[Value; 2]>::try_from(list.parts()) {
                    Ok([first, rest]) => {
                        text.push_str(before);
                        tasks.extend([
                            Task::Elements(", ", rest, depth),
                            Task::Show(first, FieldKind::Plain, depth, Context::Alone),
                        ]);
                    }
                    Err(_) => text.push(']'),
                },
                Task::Show(mut value, kind, depth, context) => {
                    if kind == FieldKind::Memo {
                        value = self.apply(value, Vec::new())?;
                    }
                    self.show_head(value, depth, context, &mut text, &mut tasks)?
                }
            }
        }
        Ok(text)
    }

    fn show_head(
        &mut self,
        value: Value,
        depth: u32,
        context: Context,
        text: &mut String,
        tasks: &mut Vec<Task>,
    ) -> Result<(), Stop> {
        match self.literal(&value, context)? {
            Some(literal) => {
                text.push_str(&literal);
                return Ok(());
            }
            None if self.standard_name(&value) == Some("cons") => {
                tasks.push(Task::Elements("[", value, depth));
                return Ok(());
            }
            None => {}
        }
        let mut show =
            |value, depth| tasks.push(Task::Show(value, FieldKind::Plain, depth, context));
        match value.kind() {
            Some(Kind::Closure(_)) => text.push_str("<function>"),
            Some(Kind::Suspended(..)) if depth == 0 => text.push_str("..."),
            Some(Kind::Suspended(Suspension::Thunk, _)) => show(self.force(value)?, depth),
            Some(Kind::Suspended(Suspension::Memo, _)) => {
                let result = self.apply(value, Vec::new())?;
                let uses_level = !self.is_coinductive(&result);
                show(result, depth - u32::from(uses_level))
            }
            Some(Kind::Constructed(id)) => {
                let constructor = &self.program[id];
                match (constructor.notation, depth.checked_sub(constructor.is_coinductive.into())) {
                    (_, None) => text.push_str("..."),
                    (Notation::Zero | Notation::Successor, _) => {
                        text.push_str(&self.count_successors(value)?.to_string())
                    }
                    (_, Some(depth)) => lay_out(constructor, &value, depth, context, text, tasks),
                }
            }
            None => match value.number() {
                Some(number) => {
                    self.spend(value.words())?;
                    write!(text, "{number}").expect("a string takes any text")
                }
                None => text.push('_'),
            },
        }
        Ok(())
    }

    fn standard_name(&self, value: &Value) -> Option<&str> {
        self.program[value.constructor()?].standard_name()
    }

    /// A value of `Std` that is written as one literal.
    fn literal(&mut self, value: &Value, context: Context) -> Result<Option<String>, Stop> {
        let Some(name) = self.standard_name(value) else { return Ok(None) };
        let first = value.parts().into_iter().next().unwrap_or_default();
        Ok(Some(match (name, first.number()) {
            ("nil", _) => "[]".into(),
            ("cons", _) if self.standard_name(&first) == Some("fromCode") => {
                quoted(&self.codes(value.clone())?, '"')
            }
            ("fromCode", _) => quoted(&[code(value)?], '\''),
            ("toInt", Some(number)) => number.to_string(),
            ("negSucc", Some(number)) if context == Context::Argument => {
                format!("(-{})", number + 1u8)
            }
            ("negSucc", Some(number)) => format!("-{}", number + 1u8),
            _ => return Ok(None),
        }))
    }

    /// The characters of a string of `Std`.
    pub fn codes(&mut self, mut string: Value) -> Result<Vec<u32>, Stop> {
        let mut codes = Vec::new();
        while let Ok([first, rest]) = <[Value; 2]>::try_from(string.parts()) {
            self.spend(1)?;
            codes.push(code(&first)?);
            string = rest;
        }
        Ok(codes)
    }

    fn is_coinductive(&self, value: &Value) -> bool {
        match value.kind() {
            Some(Kind::Constructed(id)) => self.program[id].is_coinductive,
            kind => matches!(kind, Some(Kind::Suspended(Suspension::Thunk, _))),
        }
    }

    fn count_successors(&mut self, mut value: Value) -> Result<u64, Stop> {
        let mut count = 0;
        loop {
            self.spend(1)?;
            let id = value.constructor().ok_or(Stop::Stuck("a successor of what is no number"))?;
            let Some((predecessor, _)) = shown_fields(&self.program[id], &value).pop() else {
                return Ok(count);
            };
            value = predecessor;
            count += 1;
        }
    }
}

fn code(character: &Value) -> Result<u32, Stop> {
    let code = character.parts().first().and_then(Value::number);
    Ok(code.ok_or(Stop::Stuck("a character without a code"))?.try_into().unwrap_or(u32::MAX))
}

/// Characters between quotes, with Rust's escapes.
fn quoted(codes: &[u32], quote: char) -> String {
    let escaped = codes.iter().map(|&code| match char::from_u32(code) {
        Some(other @ ('"' | '\'')) if other != quote => other.into(),
        Some(character) => character.escape_debug().to_string(),
        None => format!("\\u{{{code:x}}}"),
    });
    format!("{quote}{}{quote}", escaped.collect::<String>())
}

fn shown_fields(constructor: &Constructor, value: &Value) -> Vec<(Value, FieldKind)> {
    let fields = value.parts().into_iter().zip(constructor.fields.iter().copied());
    fields.filter(|field| field.1 != FieldKind::Hidden).collect()
}

/// Writes what comes before the first field, and leaves tasks for the rest.
fn lay_out(
    constructor: &Constructor,
    value: &Value,
    depth: u32,
    context: Context,
    text: &mut String,
    tasks: &mut Vec<Task>,
) {
    let fields = shown_fields(constructor, value);
    let is_pair = constructor.notation == Notation::Pair;
    let has_parentheses = match is_pair {
        true => fields.len() == 2 && context != Context::RestOfPair,
        false => !fields.is_empty() && context == Context::Argument,
    };
    if has_parentheses {
        text.push('(');
        tasks.push(Task::Text(")"));
    }
    let show = |(value, kind): &(Value, FieldKind), context| {
        Task::Show(value.clone(), *kind, depth, context)
    };
    match &fields[..] {
        [only] if is_pair => tasks.push(show(only, context)),
        [first, second] if is_pair => tasks.extend([
            show(second, Context::RestOfPair),
            Task::Text(", "),
            show(first, Context::Alone),
        ]),
        _ => {
            text.push_str(constructor.standard_name().unwrap_or(&constructor.name));
            let fields = fields.iter().rev();
            tasks
                .extend(fields.flat_map(|field| [show(field, Context::Argument), Task::Text(" ")]));
        }
    }
}
