use super::lines::{Lines, Next};
use super::parse::{Instruction, parse};
use crate::tables::{Constructor, Field, Input, Interface, Notation, Wire};

pub const NUMBER: u32 = 0;
pub const LIST: u32 = 1;
const TRIPLE: u32 = 3;
const NESTED: u32 = 4;
pub const STREAM: u32 = 5;
const RECORD: u32 = 6;
const UNARY: u32 = 8;
const ENDLESS: u32 = 11;

/// Grammars of every kind.
pub fn interface() -> Interface {
    use Field::{Hidden, Memo, Plain};
    let constructor = |name: &str, notation, fields: &[Field]| Constructor {
        name: name.into(),
        notation,
        is_coinductive: name == "next",
        fields: fields.to_vec(),
    };
    let constructors = vec![
        constructor("nil", Notation::Named, &[]),
        constructor("cons", Notation::Named, &[Hidden, Plain, Plain]),
        constructor("pair", Notation::Pair, &[Plain, Plain]),
        constructor("next", Notation::Named, &[Plain, Plain]),
        constructor("größe", Notation::Named, &[Memo, Plain, Plain, Plain]),
        constructor("zero", Notation::Zero, &[]),
        constructor("succ", Notation::Successor, &[Plain]),
        constructor("second", Notation::Pair, &[Hidden, Plain]),
    ];
    let data = |alternatives: &[(u32, &[u32])]| Input::Data {
        alternatives: alternatives.iter().map(|&(id, fields)| (id, fields.to_vec())).collect(),
    };
    let inputs = vec![
        Input::Number { below: None, unary: None },
        data(&[(0, &[]), (1, &[NUMBER, LIST])]),
        data(&[(2, &[NUMBER, LIST])]),
        data(&[(2, &[NUMBER, 2])]),
        data(&[(2, &[2, 10])]),
        data(&[(3, &[NUMBER, STREAM])]),
        data(&[(4, &[LIST, 7, UNARY, 9])]),
        Input::Delayed { inner: TRIPLE },
        Input::Number { below: Some(5), unary: Some((5, 6)) },
        Input::Dummy,
        data(&[(7, &[NUMBER])]),
        Input::Delayed { inner: ENDLESS },
        Input::Unreadable,
        data(&[]),
    ];
    Interface { constructors, inputs, ..Interface::default() }
}

/// The instructions in short, or the error with its column.
fn read(input: u32, text: &str) -> String {
    let interface = interface();
    let name = |id: u32| &interface.constructors[id as usize].name;
    let short = |instruction: Instruction| match instruction {
        Instruction::Number(number) => number.to_string(),
        Instruction::Construct(id) => name(id).clone(),
        Instruction::Repeat(id, count) => format!("{}*{count}", name(id)),
        Instruction::Omitted { is_thunk } => if is_thunk { "thunk" } else { "memo" }.into(),
        other => format!("{other:?}"),
    };
    match parse(&interface, input, text) {
        Ok(instructions) => instructions.into_iter().map(short).collect::<Vec<_>>().join(" "),
        Err(error) => format!("{}: {error}", error.column),
    }
}

#[test]
fn tables_survive_encoding() {
    let mut bytes = Vec::new();
    interface().encode(&mut bytes);
    assert_eq!(Interface::decode(&mut &bytes[..]), interface());
}

#[test]
fn values_are_read_as_they_are_shown() {
    assert_eq!(read(LIST, "cons 1 (cons 2 nil)"), "1 2 nil cons cons");
    assert_eq!(read(LIST, "\u{a0}((cons(007)(nil)))\t"), "7 nil cons");
    assert_eq!(read(STREAM, "next 1 (next 2 ...)"), "1 2 thunk next next");
    assert_eq!(read(RECORD, "größe nil ... 4 _"), "nil Delay memo zero succ*4 Dummy größe");
    assert_eq!(read(NESTED, "((1, cons 2 nil), 3)"), "1 2 nil cons pair 3 second pair");
    let huge = "9".repeat(50);
    assert_eq!(read(NUMBER, &huge), huge);
}

#[test]
fn pairs_may_be_flat_or_nested() {
    for text in ["(1, 2, nil)", "(1, (2, nil))", "((1,(2),nil))", "((1), ((2, nil)))"] {
        assert_eq!(read(TRIPLE, text), "1 2 nil pair pair", "{text}");
    }
}

#[test]
fn errors_say_where_and_what() {
    for (input, text, error) in [
        (NUMBER, "-1", "1: expected a natural number, found `-1`"),
        (NUMBER, "+1", "1: expected a natural number, found `+1`"),
        (NUMBER, "", "1: expected a natural number, found nothing more"),
        (NUMBER, "1 2", "3: expected the end of the value, found `2`"),
        (NUMBER, "\u{1b}[0m", "1: expected a natural number, found `\u{fffd}[0m`"),
        (UNARY, "5", "1: expected a number below 5, found `5`"),
        (LIST, "cons 1 ...", "8: expected `nil` or `cons`, found `...`"),
        (LIST, "(cons 1 nil", "12: expected `)`, found nothing more"),
        (LIST, "cons 1 cons", "8: expected parentheses around `cons` and its fields, found `cons`"),
        (TRIPLE, "(1, 2)", "5: expected a pair in parentheses, found `2`"),
        (TRIPLE, "(1, 2, nil, 4)", "11: expected `)`, found `,`"),
        (RECORD, "größe 1", "7: expected `nil` or `cons`, found `1`"),
        (ENDLESS, "1", "1: expected `...`, found `1`"),
    ] {
        assert_eq!(read(input, text), error);
    }
}

#[test]
fn depth_is_no_limit() {
    let text = format!("{}nil{}", "cons 1 (".repeat(1_000_000), ")".repeat(1_000_000));
    assert_eq!(parse(&interface(), LIST, &text).unwrap().len(), 2_000_001);
}

/// The lines that are not blank, with their numbers, when the bytes arrive so many at a time.
pub fn lines_of(bytes: &[u8], chunk: usize) -> Vec<(u64, String)> {
    let (mut lines, mut chunks, mut found) = (Lines::default(), bytes.chunks(chunk), Vec::new());
    loop {
        match lines.next_line() {
            Next::Line(line) => found.push((lines.number, line)),
            Next::NeedsInput => lines.feed(chunks.next().unwrap_or_default()),
            Next::End => return found,
        }
    }
}

#[test]
fn input_is_read_as_people_save_it() {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let utf32 =
        |order: fn(u32) -> [u8; 4]| "1\n\n größe".chars().map(u32::from).flat_map(order).collect();
    let variants: [Vec<u8>; 11] = [
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
        "1\n\n größe\n".into(),
        "1\r\n \r\n größe".into(),
        "1\r\r größe\r\n\u{1a}".into(),
        "\u{feff}1\n\n größe\n\n\n".into(),
        b"1\n\xa0\n gr\xf6\xdfe\n".into(),
        utf16("\u{feff}1\r\n\r\n größe\r\n", u16::to_le_bytes),
        utf16("\u{feff}1\n\n größe", u16::to_be_bytes),
        utf16("1\n\n größe\n", u16::to_le_bytes),
        utf16("1\n\n größe\n", u16::to_be_bytes),
    ];
    for (bytes, chunk) in variants.iter().flat_map(|it| [(it, 1), (it, 3), (it, 100)]) {
        let [(1, first), (3, second)] = &lines_of(bytes, chunk)[..] else { panic!("{bytes:?}") };
        assert_eq!((read(NUMBER, first).as_str(), second.as_str()), ("1", " größe"));
    }
}

#[test]
fn a_line_is_given_as_soon_as_it_ends() {
    let mut lines = Lines::default();
    lines.feed(b"1\r");
    assert_eq!([lines.next_line(), lines.next_line()], [Next::Line("1".into()), Next::NeedsInput]);
}
