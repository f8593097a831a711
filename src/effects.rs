//! Runs a `main` with effects in the reference evaluator or the interpreter, on the runtime's `World`.

use miniagdac_erase::ir::interpret::{self, Interpreter, Kind, Value};
use miniagdac_erase::ir::{self, ConstructorId};
use miniagdac_frontend::core;
use miniagdac_frontend::reference::{self, Message};
use miniagdac_runtime::effects::{Answer, Request, System, World, utf8};

fn answer<'a>(world: &mut World<impl System>, (name, texts): Message) -> Option<Message<'a>> {
    let encode = |codes: &Vec<u32>| {
        let mut bytes = Vec::new();
        codes.iter().for_each(|&code| utf8::encode(code.into(), &mut bytes));
        bytes
    };
    let answer =
        world.perform(Request::named(name)?, &texts.iter().map(encode).collect::<Vec<_>>())?;
    let texts = answer.texts().into_iter().map(|it| utf8::decode(it).collect());
    Some((Answer::CONSTRUCTORS[answer.number()], texts.collect()))
}

/// Gives the exit status.
pub fn evaluate(
    program: &core::Program,
    world: &mut World<impl System>,
    budget: &mut u64,
) -> Result<u8, reference::Stop> {
    let status = reference::perform(program, budget, |request| answer(world, request))?;
    Ok(status.map_or(0, |status| world.finish(status)))
}

/// The same for the IR.
pub fn interpret(
    program: &ir::Program,
    world: &mut World<impl System>,
    budget: &mut u64,
) -> Result<u8, interpret::Stop> {
    const MALFORMED: interpret::Stop =
        interpret::Stop::Stuck("a state that the machine cannot have");
    let main = program.main.as_ref().ok_or(MALFORMED)?.function;
    let name = |value: &Value| {
        value.constructor().and_then(|id| program[id].standard_name()).ok_or(MALFORMED)
    };
    let first = |value: &Value| value.parts().into_iter().next().ok_or(MALFORMED);
    let (builder, mut interpreter) = (Builder(program), Interpreter::new(program, *budget));
    let (mut state, mut next) = (builder.construct("start", Vec::new()), ("noText", Vec::new()));
    let status = loop {
        state = interpreter.call(main, vec![state, builder.answer(next)])?;
        if name(&state)? == "finished" {
            let status = first(&state)?.number().ok_or(MALFORMED)?;
            break world.finish(status.try_into().unwrap_or(u8::MAX));
        }
        let request = first(&state)?;
        let texts = request
            .parts()
            .into_iter()
            .map(|it| interpreter.codes(it))
            .collect::<Result<_, _>>()?;
        match answer(world, (name(&request)?, texts)) {
            Some(answer) => next = answer,
            None => break 0,
        }
    };
    *budget = interpreter.budget;
    Ok(status)
}

/// Makes the interpreter's values of `Std`'s types.
struct Builder<'a>(&'a ir::Program);

impl Builder<'_> {
    fn construct(&self, name: &str, fields: Vec<Value>) -> Value {
        let place = self.0.constructors.iter().position(|it| it.standard_name() == Some(name));
        let id = ConstructorId(place.expect("the grammars of `main` have it") as u32);
        if fields.is_empty() {
            Value::Constructor(id)
        } else {
            Value::object(Kind::Constructed(id), fields)
        }
    }

    fn list(&self, elements: impl DoubleEndedIterator<Item = Value>) -> Value {
        elements.rfold(self.construct("nil", Vec::new()), |rest, first| {
            self.construct("cons", vec![first, rest])
        })
    }

    fn answer(&self, (name, texts): Message) -> Value {
        let character = |code: u32| self.construct("fromCode", vec![Value::Small(code.into())]);
        let texts = texts.into_iter().map(|codes| self.list(codes.into_iter().map(character)));
        self.construct(
            name,
            if name == "someTexts" { vec![self.list(texts)] } else { texts.collect() },
        )
    }
}
