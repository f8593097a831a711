//! Edits that tend to keep a paradox well typed, and to change which rule it meets.

use fastrand::Rng;

use crate::pieces::{atoms, split};

/// Other ways to write a piece.
const RESPELLINGS: [(&str, &[&str]); 15] = [
    ("data", &["codata", "sized data", "record"]),
    ("codata", &["data", "sized codata"]),
    ("sized", &[""]),
    ("fun", &["cofun"]),
    ("cofun", &["fun"]),
    ("#", &["0", "_", "$#", "(# + 1)", "(max # 0)"]),
    ("0", &["#", "1", "zero", "_"]),
    ("$", &["", "$ $"]),
    ("<", &["<=", "< $"]),
    ("Set", &["Set 1", "CoSet #", "(Set & Set)", "Size"]),
    ("->", &["&", "-> Unit ->", "-> [u : Size] ->"]),
    ("+", &["", "-", "^", "++"]),
    ("-", &["", "+", "^"]),
    (".", &[""]),
    ("(", &["+(", "-(", "++(", "^(", "*(", ".(", "(."]),
];
/// Contexts that leave the value of the term at `%` as it is, or nearly.
const WRAPPINGS: [&str; 9] = [
    "(let y = % in y)",
    "(let [y] = % in y)",
    "(case % { y -> y })",
    "(\\ y -> % y)",
    "($ %)",
    "(% + 0)",
    "(max % %)",
    "(Unit -> %)",
    "(.%)",
];

pub fn mutate(parent: &str, donor: &str, rng: &mut Rng) -> String {
    let (mut text, mut edits) = (parent.to_owned(), rng.choice([1, 1, 1, 2, 2, 3]).unwrap());
    while edits > 0 || is_same(&text, parent) {
        edits -= 1;
        text = match rng.u8(..5) {
            0 => splice(&text, donor, rng),
            _ => edit(&text, donor, rng),
        };
    }
    text
}

pub fn is_same(a: &str, b: &str) -> bool {
    split(a).iter().map(|it| it.trim()).eq(split(b).iter().map(|it| it.trim()))
}

/// Each starts a line with a letter.
fn declarations(text: &str) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for line in text.split_inclusive('\n') {
        match all.last_mut() {
            Some(last) if !line.starts_with(char::is_alphabetic) => *last += line,
            _ => all.push(line.to_owned()),
        }
    }
    all
}

fn name(declaration: &str) -> Option<&str> {
    declaration.split_whitespace().filter(|word| !matches!(*word, "sized" | "eval")).nth(1)
}

/// Takes declarations from `donor`, or regroups those of `text`.
fn splice(text: &str, donor: &str, rng: &mut Rng) -> String {
    let (mut own, mut given) = (declarations(text), declarations(donor));
    let Some(place) = rng.choice(0..own.len()) else { return donor.to_owned() };
    match rng.u8(..6) {
        0 => drop(own.remove(place)),
        1 => {
            let members: String =
                own.drain(place..own.len().min(place + rng.usize(1..4))).collect();
            let first = if rng.bool() { "data First {}" } else { "" };
            own.insert(place, format!("mutual {{ {first}\n {}}}\n", members.replace('\n', "\n ")));
        }
        2 => {
            for declaration in &mut own {
                let namesake = given.iter().find(|it| name(it) == name(declaration));
                *declaration = namesake.filter(|_| rng.bool()).unwrap_or(declaration).clone();
            }
        }
        // The start of one program, and what it lacks of the other.
        kind => {
            if kind == 3 {
                std::mem::swap(&mut own, &mut given);
            }
            own.truncate(place);
            given.retain(|new| own.iter().all(|old| name(old) != name(new)));
            own.extend(given);
        }
    }
    own.concat()
}

fn edit(text: &str, donor: &str, rng: &mut Rng) -> String {
    let owned = |text| split(text).into_iter().map(str::to_owned).collect::<Vec<_>>();
    let (mut pieces, given) = (owned(text), owned(donor));
    let places = atoms(&pieces, false);
    let Some(index) = rng.choice(0..places.len()) else { return text.to_owned() };
    let replacement = match rng.u8(..8) {
        0..=2 => return respell(pieces, rng),
        3 => return toggle_erasure(pieces, rng),
        4 => rng
            .choice(WRAPPINGS)
            .unwrap()
            .replace('%', pieces[places[index].clone()].concat().trim()),
        5 => rng.choice(atoms(&given, false)).map_or(String::new(), |it| given[it].concat()),
        _ => {
            let nearby = index.saturating_sub(20)..places.len().min(index + 10);
            pieces[places[rng.usize(nearby)].clone()].concat()
        }
    };
    // What follows the last piece stays, so that declarations keep their lines.
    let last = &pieces[places[index].end - 1];
    let replacement = format!("{} {}", replacement.trim(), &last[last.trim_end().len()..]);
    pieces.splice(places[index].clone(), [replacement]);
    pieces.concat()
}

fn respell(mut pieces: Vec<String>, rng: &mut Rng) -> String {
    let (old, choices) = rng.choice(RESPELLINGS).unwrap();
    let mut places: Vec<_> = pieces.iter_mut().filter(|it| it.trim_end() == old).collect();
    if let Some(piece) = rng.choice(&mut places) {
        **piece = piece.replacen(old, rng.choice(choices).unwrap(), 1);
    }
    pieces.concat()
}

/// Turns `(x : A)` into `[x : A]`, or back.
fn toggle_erasure(mut pieces: Vec<String>, rng: &mut Rng) -> String {
    let (mut open, mut binders) = (Vec::new(), Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        match piece.trim_end() {
            "(" | "[" => open.push(index),
            ")" | "]" => binders.extend(open.pop().map(|start| [start, index])),
            _ => {}
        }
    }
    binders.retain(|[start, _]| {
        pieces.get(start + 2).is_some_and(|it| it.starts_with([':', '<', ',']))
    });
    for index in rng.choice(binders).into_iter().flatten() {
        let other = ["[", "]", "(", ")"]["()[]".find(&pieces[index][..1]).unwrap()];
        pieces[index].replace_range(..1, other);
    }
    pieces.concat()
}
