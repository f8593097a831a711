//! The arguments of `main`, from the command line and from standard input.

use super::Stop;
use super::machine::Machine;
use super::read::{construct, read};
use super::value::{Elimination, State, Thunk, Value};
use crate::core::{ConstructorId, Input, InputId, Parameter};

/// The constructors of a list or a stream.
#[derive(Default)]
struct Sequence {
    empty: Option<ConstructorId>,
    /// With the grammars of the element and of the rest.
    cell: Option<(ConstructorId, InputId, InputId)>,
    is_coinductive: bool,
}

impl<'p> Machine<'p, '_> {
    /// The result of `main`, and the argument that is standard input. Neither is evaluated yet.
    pub(super) fn apply_main(
        &mut self,
        words: &[String],
    ) -> Result<(Option<Thunk<'p>>, Option<Thunk<'p>>), Stop> {
        let main = self.program.main.as_ref();
        let parameters = main.map_or(&[][..], |main| &main.parameters);
        let wanted = parameters.iter().filter(|it| it.binder.mode.is_kept()).count();
        if words.len() != wanted {
            let (plural, given) = (if wanted == 1 { "" } else { "s" }, words.len());
            return Err(Stop::BadInput(format!(
                "expected {wanted} argument{plural}, but got {given}"
            )));
        }
        if words.iter().filter(|word| *word == "-").count() > 1 {
            return Err(Stop::BadInput("only one argument can be `-`, standard input".into()));
        }
        let Some(main) = main else { return Ok((None, None)) };
        let mut input = None;
        let mut words = (1..).zip(words);
        let mut result = self.global(main.function);
        for parameter in parameters {
            let argument = match parameter.binder.mode.is_kept().then(|| words.next()).flatten() {
                Some((number, word)) if word == "-" => {
                    input.insert(self.argument(number, parameter, word)?).clone()
                }
                Some((number, word)) => self.argument(number, parameter, word)?,
                None => Value::Unknown.into(),
            };
            result = result.eliminated(Elimination::Argument(argument));
        }
        Ok((Some(result), input))
    }

    /// A fault anywhere in a list is reported before `main` shows anything. A stream stays unread.
    pub(super) fn read_whole_list(&mut self, mut rest: Thunk<'p>) -> Result<(), Stop> {
        while let Value::Construct(id, arguments) = self.evaluate(rest)?
            && let Some(last) = self.kept(id, &arguments).pop()
        {
            rest = last;
        }
        Ok(())
    }

    fn argument(
        &self,
        number: usize,
        parameter: &Parameter,
        word: &str,
    ) -> Result<Thunk<'p>, Stop> {
        let wrong =
            |how| Stop::BadInput(format!("argument {number}, of type {}{how}", parameter.ty));
        match word {
            "-" if self.is_sequence(parameter.input) => Ok(self.rest_of_input(parameter.input)),
            "-" => Err(wrong(": only a list or a stream can be `-`, standard input".into())),
            _ => read(self.program, self.inputs(), parameter.input, word)
                .map_err(|error| wrong(format!(", column {}: {error}", error.column))),
        }
    }

    fn inputs(&self) -> &'p [Input] {
        self.program.main.as_ref().map_or(&[], |main| &main.inputs)
    }

    fn sequence(&self, input: InputId) -> Option<Sequence> {
        let Input::Data(constructors) = &self.inputs()[input.0 as usize] else { return None };
        let data = self.program[constructors.first()?.0].data;
        let is_coinductive = self.program[data].is_coinductive;
        let mut sequence = Sequence { is_coinductive, ..Sequence::default() };
        for &(id, ref fields) in constructors {
            match fields[..] {
                [] if sequence.empty.is_none() => sequence.empty = Some(id),
                [first, rest] if sequence.cell.is_none() => sequence.cell = Some((id, first, rest)),
                _ => return None,
            }
        }
        Some(sequence)
    }

    fn is_sequence(&self, mut input: InputId) -> bool {
        let mut has_elements = false;
        // A longer walk through the grammars has come round.
        for _ in 0..=self.inputs().len() {
            input = match (&self.inputs()[input.0 as usize], self.sequence(input)) {
                (Input::Delayed(result), _) => *result,
                (_, Some(Sequence { cell: Some((_, _, rest)), .. })) => {
                    has_elements = true;
                    rest
                }
                (_, end) => return end.is_some(),
            }
        }
        has_elements
    }

    fn rest_of_input(&self, input: InputId) -> Thunk<'p> {
        let unread = Thunk::new(State::Input(input));
        match (&self.inputs()[input.0 as usize], self.sequence(input)) {
            (Input::Delayed(result), _) => Value::Constant(self.rest_of_input(*result)).into(),
            (_, Some(Sequence { is_coinductive: true, .. })) => Value::Folded(unread).into(),
            _ => unread,
        }
    }

    /// Reads the next line as the start of a sequence.
    pub(super) fn read_cell(&mut self, input: InputId) -> Result<Value<'p>, Stop> {
        let sequence = self.sequence(input).expect("only a sequence is read by lines");
        let (number, line) = self.console.read_line().unzip();
        if let (None, Some(stop)) = (&line, self.console.interruption()) {
            return Err(stop);
        }
        let wrong = |how| Stop::BadInput(format!("standard input:{}:{how}", number.unwrap_or(0)));
        match (line, sequence.cell, sequence.empty) {
            (Some(line), Some((id, element, rest)), _) => {
                let element = read(self.program, self.inputs(), element, &line)
                    .map_err(|error| wrong(format!("{}: {error}", error.column)))?;
                Ok(construct(self.program, id, vec![element, self.rest_of_input(rest)]))
            }
            (Some(_), None, _) => Err(wrong("1: too many elements".into())),
            (None, _, Some(empty)) => Ok(construct(self.program, empty, Vec::new())),
            (None, Some((_, _, rest)), None)
                if sequence.is_coinductive
                    || matches!(self.inputs()[rest.0 as usize], Input::Delayed(_)) =>
            {
                Err(Stop::Closed)
            }
            (None, _, None) => Err(Stop::BadInput("standard input has too few elements".into())),
        }
    }
}
