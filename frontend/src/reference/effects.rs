//! Running a `main` with effects, which is a machine from its last state and an answer to a request.

use std::rc::Rc;

use num_traits::ToPrimitive;

use super::Stop;
use super::literal::{list, string};
use super::machine::Machine;
use super::read::construct;
use super::value::{Elimination, Thunk, Value};
use crate::core::Program;

/// A request or an answer: a constructor of `Std.IO`, and the codes of the strings in it.
pub type Message<'p> = (&'p str, Vec<Vec<u32>>);

/// Gives the exit status, or nothing if `perform` has stopped answering.
pub fn perform<'p>(
    program: &'p Program,
    budget: &mut u64,
    mut perform: impl FnMut(Message<'p>) -> Option<Message<'p>>,
) -> Result<Option<u8>, Stop> {
    let mut console = String::new();
    let mut machine = Machine::new(program, &mut console, budget);
    let main = program.main.as_ref().filter(|_| program.has_effects());
    let main = machine.global(main.ok_or(Stop::Stuck("a program without effects"))?.function);
    let (mut state, mut answer) = (machine.message(("start", Vec::new())), ("noText", Vec::new()));
    loop {
        let arguments = [state, machine.message(answer)].map(Elimination::Argument);
        state = arguments.into_iter().fold(main.clone(), Thunk::eliminated);
        let (name, fields) = machine.parts(state.clone())?;
        if name == "finished" {
            let status = machine.evaluate(fields[0].clone())?;
            return Ok(Some(machine.count(status)?.to_u8().unwrap_or(u8::MAX)));
        }
        let (name, fields) = machine.parts(fields[0].clone())?;
        let texts = fields.iter().map(|it| machine.codes(it.clone())).collect::<Result<_, _>>()?;
        match perform((name, texts)) {
            Some(next) => answer = next,
            None => return Ok(None),
        }
    }
}

impl<'p> Machine<'p, '_> {
    fn message(&self, (name, texts): Message) -> Thunk<'p> {
        let id = self.program.standard_constructor(name).expect("`Std.IO` has it");
        let texts: Vec<_> = texts.into_iter().map(|it| string(self.program, it)).collect();
        let fields = if name == "someTexts" { vec![list(self.program, texts)] } else { texts };
        construct(self.program, id, fields).into()
    }

    /// The constructor and the fields of a value of `Std`.
    pub(super) fn parts(&mut self, value: Thunk<'p>) -> Result<(&'p str, Rc<[Thunk<'p>]>), Stop> {
        match self.evaluate(value)? {
            Value::Construct(id, fields) => Ok((self.program[id].short_name(), fields)),
            _ => Err(Stop::Stuck("a value of `Std` that is no constructor")),
        }
    }
}
