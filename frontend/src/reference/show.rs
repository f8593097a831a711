//! Showing values, which is what drives evaluation.

use num_bigint::BigUint;

use super::Stop;
use super::literal::quoted;
use super::machine::Machine;
use super::value::{Call, Elimination, Thunk, Value};
use crate::core::{ConstructorId, Copattern, Mode, Shape, Term};

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Free,
    Argument,
    AfterComma,
}

enum Piece<'p> {
    Text(&'static str),
    Value(Thunk<'p>, u64, Place),
    /// The rest of a list in brackets, and what goes before its first element.
    Elements(&'static str, Thunk<'p>, u64),
}

impl<'p> Machine<'p, '_> {
    pub(super) fn show_line(&mut self, thunk: Thunk<'p>, depth: u64) -> Result<(), Stop> {
        self.show(thunk, depth)?;
        self.write('\n')
    }

    /// Shows the elements of a list or a stream, one a line.
    pub(super) fn show_elements(&mut self, mut rest: Thunk<'p>, depth: u64) -> Result<(), Stop> {
        loop {
            rest = match self.evaluate(rest)? {
                Value::Folded(inner) => inner,
                value if is_delayed(&value) => apply_to_size(value),
                Value::Construct(id, arguments) => {
                    let Ok([element, rest]) = <[_; 2]>::try_from(self.kept(id, &arguments)) else {
                        return Ok(());
                    };
                    self.show_line(element, depth)?;
                    rest
                }
                Value::Pair(Mode::Kept, element, rest) => {
                    self.show_line(element, depth)?;
                    rest
                }
                _ => return Ok(()),
            }
        }
    }

    pub(super) fn show(&mut self, thunk: Thunk<'p>, depth: u64) -> Result<(), Stop> {
        let mut pieces = vec![Piece::Value(thunk, depth, Place::Free)];
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(text) => self.write(text)?,
                Piece::Elements(before, list, depth) => match &*self.parts(list)?.1 {
                    [first, rest] => {
                        self.write(before)?;
                        pieces.extend([
                            Piece::Elements(", ", rest.clone(), depth),
                            Piece::Value(first.clone(), depth, Place::Free),
                        ]);
                    }
                    _ => self.write(']')?,
                },
                Piece::Value(thunk, depth, place) => {
                    let value = self.evaluate(thunk)?;
                    pieces.extend(self.pieces(value, depth, place)?.into_iter().rev());
                }
            }
        }
        Ok(())
    }

    /// Writes the start of a value, and gives what is to follow.
    fn pieces(
        &mut self,
        value: Value<'p>,
        depth: u64,
        place: Place,
    ) -> Result<Vec<Piece<'p>>, Stop> {
        if depth == 0 && (self.is_codata(&value) || is_delayed(&value)) {
            return Ok(vec![Piece::Text("...")]);
        }
        let inner_depth = depth - u64::from(self.is_codata(&value));
        Ok(match value {
            Value::Folded(inner) => vec![Piece::Value(inner, depth, place)],
            _ if is_delayed(&value) => {
                let result = self.evaluate(apply_to_size(value))?;
                let depth = if self.is_codata(&result) { depth } else { depth - 1 };
                vec![Piece::Value(result.into(), depth, place)]
            }
            Value::Construct(id, arguments) if self.predecessor_position(id).is_none() => {
                self.constructor_pieces(id, &arguments, inner_depth, place)?
            }
            Value::Construct(..) | Value::Number(..) => {
                let number = self.count(value)?;
                self.spend(number.bits() / 64)?;
                self.write(number)?;
                Vec::new()
            }
            Value::Pair(Mode::Kept, first, second) => {
                let (open, close) = if place == Place::AfterComma { ("", "") } else { ("(", ")") };
                let first = Piece::Value(first, depth, Place::Free);
                let second = Piece::Value(second, depth, Place::AfterComma);
                vec![Piece::Text(open), first, Piece::Text(", "), second, Piece::Text(close)]
            }
            Value::Pair(_, _, second) => vec![Piece::Value(second, depth, place)],
            Value::Closure(Term::Lambda(..), _)
            | Value::Partial(_)
            | Value::FoldedFunction(..)
            | Value::Constant(_) => {
                vec![Piece::Text("<function>")]
            }
            Value::Data(..) | Value::Closure(..) | Value::Unknown => vec![Piece::Text("_")],
        })
    }

    fn constructor_pieces(
        &mut self,
        id: ConstructorId,
        arguments: &[Thunk<'p>],
        depth: u64,
        place: Place,
    ) -> Result<Vec<Piece<'p>>, Stop> {
        let fields = self.kept(id, arguments);
        let whole = || Thunk::from(Value::Construct(id, arguments.into()));
        let literal = match self.program[id].standard_name() {
            Some("nil") => Some("[]".to_owned()),
            Some("cons") if self.is_character(&fields[0])? => {
                Some(quoted(&self.codes(whole())?, '"'))
            }
            Some("cons") => return Ok(vec![Piece::Elements("[", whole(), depth)]),
            Some("fromCode") => Some(quoted(&[self.code(&fields[0])?], '\'')),
            Some("toInt") => Some(self.number_in(&fields[0])?.to_string()),
            Some("negSucc") => {
                let size = self.number_in(&fields[0])? + 1u8;
                Some(if place == Place::Argument {
                    format!("(-{size})")
                } else {
                    format!("-{size}")
                })
            }
            _ => None,
        };
        if let Some(literal) = literal {
            return self.write(literal).map(|()| Vec::new());
        }
        let is_enclosed = place == Place::Argument && !fields.is_empty();
        self.write(format_args!(
            "{}{}",
            if is_enclosed { "(" } else { "" },
            self.program[id].short_name()
        ))?;
        let spaced = |field| [Piece::Text(" "), Piece::Value(field, depth, Place::Argument)];
        Ok(fields
            .into_iter()
            .flat_map(spaced)
            .chain(is_enclosed.then_some(Piece::Text(")")))
            .collect())
    }

    pub(super) fn kept(&self, id: ConstructorId, arguments: &[Thunk<'p>]) -> Vec<Thunk<'p>> {
        let all = arguments.iter().zip(&self.program[id].arguments);
        all.filter(|(_, binder)| binder.mode.is_kept()).map(|(thunk, _)| thunk.clone()).collect()
    }

    fn is_character(&mut self, thunk: &Thunk<'p>) -> Result<bool, Stop> {
        Ok(
            matches!(self.evaluate(thunk.clone())?, Value::Construct(id, _) if self.program[id].standard_name() == Some("fromCode")),
        )
    }

    fn is_codata(&self, value: &Value) -> bool {
        match value {
            Value::Construct(id, _) => self.program[self.program[*id].data].is_coinductive,
            _ => matches!(value, Value::Folded(_)),
        }
    }

    /// Present for both constructors of a number-like type.
    fn predecessor_position(&self, id: ConstructorId) -> Option<usize> {
        Some(self.program[self.program[id].data].number?.predecessor.position as usize)
    }

    pub(super) fn count(&mut self, mut value: Value<'p>) -> Result<BigUint, Stop> {
        let mut successors = 0u64;
        loop {
            value = match value {
                Value::Number(_, rest) => return Ok(&*rest + successors),
                Value::Construct(id, arguments) => match self.kept(id, &arguments).pop() {
                    Some(predecessor) => self.evaluate(predecessor)?,
                    None => return Ok(successors.into()),
                },
                _ => return Err(Stop::Stuck("a successor of what is no number")),
            };
            successors += 1;
        }
    }
}

fn apply_to_size(function: Value) -> Thunk {
    Thunk::from(function).eliminated(Elimination::Argument(Value::infinity().into()))
}

/// Whether it is a function of a bounded size, and of nothing that exists at run time.
fn is_delayed(value: &Value) -> bool {
    let binders = match value {
        Value::Constant(_) => return true,
        Value::Closure(term, _) => lambda_binders(term).collect(),
        Value::Partial(call) => awaited(call),
        Value::FoldedFunction(shape, _) => shape_binders(shape),
        _ => return false,
    };
    binders.first() == Some(&Mode::Bounded) && !binders.contains(&Mode::Kept)
}

fn shape_binders(shape: &Shape) -> Vec<Mode> {
    match shape {
        Shape::Function(mode, result) => [vec![*mode], shape_binders(result)].concat(),
        Shape::Bounded => vec![Mode::Bounded],
        Shape::Codata | Shape::Record(..) | Shape::Type => Vec::new(),
    }
}

fn lambda_binders(mut term: &Term) -> impl Iterator<Item = Mode> {
    std::iter::from_fn(move || {
        let Term::Lambda(binder, body) = term else { return None };
        term = body;
        Some(binder.mode)
    })
}

/// The binders that a partial call waits for, by the first clause that has any.
fn awaited(call: &Call) -> Vec<Mode> {
    let binders = call.clauses.clauses.iter().map(|clause| {
        let patterns = clause.patterns.get(call.spine.len()..).unwrap_or_default();
        let arguments = patterns.iter().map_while(|pattern| match pattern {
            Copattern::Argument(mode, _) => Some(*mode),
            Copattern::Project(_) => None,
        });
        let mut modes: Vec<Mode> = arguments.collect();
        if !modes.is_empty() && modes.len() == patterns.len() {
            modes.extend(clause.body.iter().flat_map(|body| lambda_binders(body)));
        }
        modes
    });
    binders.into_iter().find(|modes| !modes.is_empty()).unwrap_or_default()
}
