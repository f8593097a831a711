//! Runs a `main` with effects. It is a pure machine, which is called with its last state and an answer.

use alloc::vec::Vec;

use crate::effects::{Answer, Request, System, World, utf8};
use crate::layout::Value;
use crate::machine::{self, MACHINE, Machine, constructor_of, field_of, object_of};
use crate::system::{self, output};
use crate::tables::{Input, Interface, Representation};

/// So many bytes become a list at a time.
const BLOCK: usize = 4096;
/// A longer text would only be copied out of the nursery.
const LONGEST_YOUNG_TEXT: usize = 256 << 10;

struct Streams;

impl System for Streams {
    fn write(&mut self, bytes: &[u8]) {
        output::write(bytes);
    }

    fn write_error(&mut self, bytes: &[u8]) {
        output::write_error(bytes);
    }

    fn flush(&mut self) {
        output::flush();
    }

    fn read(&mut self, buffer: &mut [u8]) -> usize {
        system::read_input(buffer)
    }
}

/// The constructors that answers are made of.
struct Vocabulary {
    start: u32,
    answers: [u32; 4],
    nil: u32,
    cons: u32,
    character: u32,
}

impl Vocabulary {
    fn of(interface: &Interface) -> Vocabulary {
        let find = |name: &str| {
            let alternatives = interface.inputs.iter().flat_map(|input| match input {
                Input::Data { alternatives } => &alternatives[..],
                _ => &[],
            });
            let mut ids = alternatives.map(|it| it.0);
            ids.find(|&id| interface.constructors[id as usize].name == name)
                .expect("a grammar has it")
        };
        let [start, nil, cons, character] = ["start", "nil", "cons", "fromCode"].map(find);
        Vocabulary { start, answers: Answer::CONSTRUCTORS.map(find), nil, cons, character }
    }
}

/// Gives the exit status.
pub fn run(
    interface: &Interface,
    code: usize,
    arguments: Vec<Vec<u8>>,
    rehearsal: Option<u64>,
) -> u8 {
    let (vocabulary, mut world) =
        (Vocabulary::of(interface), World::new(Streams, arguments, rehearsal));
    let requests: Vec<_> =
        interface.constructors.iter().map(|it| Request::named(&it.name)).collect();
    let (mut answer, mut texts) = (Answer::NoText, [Vec::new(), Vec::new()]);
    MACHINE.with(|machine| machine.construct(vocabulary.start));
    loop {
        MACHINE.with(|machine| {
            machine.build_answer(&vocabulary, &answer);
            [1, 0]
                .into_iter()
                .for_each(|index| machine.heap.scratch(index).set(machine.heap.pop()));
        });
        let state = machine::enter(code);
        let [kind, request] = [state, field_of(state, 0)].map(|it| constructor_of(interface, it));
        let (Some(_), Some(request)) = (kind, request) else {
            let status = field_of(state, 0).as_small().and_then(|it| u8::try_from(it).ok());
            return world.finish(status.unwrap_or(u8::MAX));
        };
        let texts = &mut texts[..interface.constructors[request as usize].fields.len()];
        for (index, text) in texts.iter_mut().enumerate() {
            encode(field_of(field_of(state, 0), index), text);
        }
        MACHINE.with(|machine| machine.heap.held.push(state));
        match world
            .perform(requests[request as usize].expect("the machine asks by a request"), texts)
        {
            Some(next) => answer = next,
            None => return 0,
        }
    }
}

fn encode(mut string: Value, bytes: &mut Vec<u8>) {
    bytes.clear();
    while let Some(cell) = object_of(string) {
        utf8::encode(field_of(cell.fields[0].get(), 0).as_small().unwrap_or(u64::MAX), bytes);
        string = cell.fields[1].get();
    }
}

/// Each of these leaves its value on top of the heap's held values.
impl Machine {
    fn build_answer(&mut self, vocabulary: &Vocabulary, answer: &Answer) {
        match *answer {
            Answer::NoText => {}
            Answer::OneText(text) | Answer::Failure(text) => self.build_string(vocabulary, text),
            Answer::SomeTexts(texts) => {
                texts.iter().for_each(|text| self.build_string(vocabulary, text));
                self.construct(vocabulary.nil);
                texts.iter().for_each(|_| self.construct(vocabulary.cons));
            }
        }
        self.construct(vocabulary.answers[answer.number()]);
    }

    /// It goes from the last block to the first, so that no cell is written twice.
    fn build_string(&mut self, vocabulary: &Vocabulary, mut text: &[u8]) {
        let is_old = text.len() > LONGEST_YOUNG_TEXT && self.flat_layout(vocabulary).is_some();
        if is_old {
            self.heap.expect_old_cells(text.len());
        }
        self.construct(vocabulary.nil);
        while !text.is_empty() {
            let block;
            (text, block) = text
                .split_at(text.len().checked_sub(BLOCK).map_or(0, |it| utf8::boundary(text, it)));
            self.prepend(vocabulary, block, is_old);
        }
    }

    /// The tag of a list's cell and the mark of a character, if the two need no header.
    fn flat_layout(&self, vocabulary: &Vocabulary) -> Option<(u64, u64)> {
        match [vocabulary.cons, vocabulary.character]
            .map(|it| self.interface.representations[it as usize])
        {
            [Representation::Cell { tag }, Representation::Packed { mark, .. }] => {
                Some((tag, mark))
            }
            _ => None,
        }
    }

    fn prepend(&mut self, vocabulary: &Vocabulary, text: &[u8], is_old: bool) {
        let numbers = utf8::decode(text).map(|code| Value(u64::from(code) << 1));
        if let Some((tag, mark)) = self.flat_layout(vocabulary) {
            let characters = numbers.map(|it| Value(it.0 << Value::PACKED_SHIFT | mark));
            return self.heap.prepend(tag, characters, text.len(), is_old);
        }
        for number in numbers.collect::<Vec<_>>().into_iter().rev() {
            self.heap.held.push(number);
            self.construct(vocabulary.character);
            let top = self.heap.held.len() - 1;
            self.heap.held.swap(top - 1, top);
            self.construct(vocabulary.cons);
        }
    }
}
