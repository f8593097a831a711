//! Feeds the reader values, and damaged copies of them. `MINIAGDA_FUZZ_SECONDS` makes it go on.

use std::time::{Duration, Instant};

use fastrand::Rng;

use super::parse::{Instruction, parse};
use super::tests::{interface, lines_of};
use crate::tables::{Input, Interface, Notation};

const SPLICES: [&[u8]; 14] = [
    b"(",
    b")",
    b",",
    b" ",
    b"...",
    b"_",
    b"\r",
    b"\n",
    b"\0",
    b"\xff\xfe",
    b"\xef\xbb\xbf",
    b"\xd8",
    b"cons ",
    b"340282366920938463463374607431768211456",
];

/// The text of a random value, in parentheses wherever they may be needed.
fn generate(interface: &Interface, input: u32, random: &mut Rng, fuel: u32) -> Option<String> {
    let fuel = fuel.checked_sub(1)?;
    match &interface.inputs[input as usize] {
        Input::Number { below, .. } => Some(random.u64(..below.unwrap_or(u64::MAX)).to_string()),
        Input::Delayed { inner } if random.bool() => generate(interface, *inner, random, fuel),
        Input::Delayed { .. } => Some("...".into()),
        Input::Dummy => Some("_".into()),
        Input::Unreadable => None,
        Input::Data { alternatives } => {
            let (id, fields) = random.choice(alternatives)?;
            let constructor = &interface.constructors[*id as usize];
            if constructor.is_coinductive && random.bool() {
                return Some("...".into());
            }
            let fields = fields.iter().map(|&field| generate(interface, field, random, fuel));
            let fields = fields.collect::<Option<Vec<_>>>()?;
            Some(match constructor.notation {
                Notation::Pair => format!("({})", fields.join(", ")),
                _ => format!("({} {})", constructor.name, fields.join(" ")),
            })
        }
    }
}

fn damage(bytes: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..=bytes.len());
    let range = start..random.usize(start..=bytes.len().min(start + 8));
    let replacement = match random.u8(..4) {
        0 => vec![],
        1 => vec![random.u8(..)],
        2 => bytes[range.clone()].repeat(3),
        _ => SPLICES[random.usize(..SPLICES.len())].to_vec(),
    };
    bytes.splice(range, replacement);
}

/// Building the value must never find the stack empty, and must leave exactly the value on it.
fn assert_builds_one_value(interface: &Interface, instructions: &[Instruction]) {
    let height = instructions.iter().try_fold(0usize, |height, instruction| {
        let taken = match *instruction {
            Instruction::Construct(id) => {
                interface.constructors[id as usize].shown_fields().count()
            }
            Instruction::Repeat(..) | Instruction::Delay => 1,
            Instruction::Number(_) | Instruction::Dummy | Instruction::Omitted { .. } => 0,
        };
        Some(height.checked_sub(taken)? + 1)
    });
    assert_eq!(height, Some(1), "{instructions:?}");
}

fn round(interface: &Interface, seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let inputs = 0..interface.inputs.len() as u32;
    let input = random.u32(inputs.clone());
    let Some(text) = generate(interface, input, random, 12) else { return };
    let instructions = parse(interface, input, &text);
    assert_builds_one_value(interface, &instructions.unwrap_or_else(|it| panic!("{text}: {it}")));

    let mut bytes: Vec<u8> = match random.u8(..4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.into(),
    };
    (0..random.u8(1..5)).for_each(|_| damage(&mut bytes, random));
    let lines = lines_of(&bytes, 1000);
    assert_eq!(lines, lines_of(&bytes, random.usize(1..8)), "seed {seed}");
    for (_, line) in &lines {
        for input in [input, random.u32(inputs.clone())] {
            match parse(interface, input, line) {
                Ok(instructions) => assert_builds_one_value(interface, &instructions),
                Err(error) => assert!(error.column <= line.chars().count() + 1, "seed {seed}"),
            }
        }
    }
}

#[test]
fn no_input_upsets_the_reader() {
    let seconds = std::env::var("MINIAGDA_FUZZ_SECONDS").map_or(0, |it| it.parse().unwrap());
    let (interface, end) = (interface(), Instant::now() + Duration::from_secs(seconds));
    let seeds = (0..).take_while(|&seed| seed < 20_000 || Instant::now() < end);
    println!("{} rounds", seeds.map(|seed| round(&interface, seed)).count());
}
