//! The classic checker infers no type for a numeral or a constructor, but at a prompt `succ zero`
//! should have a value. So likely types are tried in turn, and the checker has the last word.

use miniagdac_frontend::core::{DataType, Program, Term, Type};

/// Each guess costs a check of the whole session.
const MOST_GUESSES: usize = 24;

/// The types that `expression` may have by its first word, the latest declared first.
pub fn likely_types(program: &Program, expression: &str) -> Vec<String> {
    let mut words = expression.split(|it: char| it.is_whitespace() || "()".contains(it));
    let head = words.find(|word| !word.is_empty()).unwrap_or_default();
    let head = head.rsplit('.').next().unwrap_or(head);
    let mut types: Vec<&DataType> = program.data_ids().map(|id| &program[id]).collect();
    types.reverse();

    let builds =
        |data: &DataType, word: &str| match word.starts_with(|it: char| it.is_ascii_digit()) {
            true => data.number.is_some(),
            false => data.constructors.iter().any(|id| &*program[*id].name == word),
        };
    // An element's type is likelier if the expression has one of its constructors.
    let words: Vec<&str> = words.collect();
    let mut elements = types.clone();
    elements.sort_by_key(|data| (!words.iter().any(|it| builds(data, it)), data.number.is_none()));
    let elements = elements.iter().filter_map(|data| instances(data, &[]).pop());
    let elements: Vec<_> =
        elements.map(|it| if it.contains(' ') { format!("({it})") } else { it }).collect();

    let built = types.iter().filter(|data| builds(data, head));
    built.flat_map(|data| instances(data, &elements)).take(MOST_GUESSES).collect()
}

/// `data` with `#` for each size, and one of `elements` for each type.
fn instances(data: &DataType, elements: &[String]) -> Vec<String> {
    let (mut instances, mut kind) = (vec![data.name.to_string()], &*data.ty);
    while let Term::Type(Type::Pi(domain, rest)) = kind {
        let arguments = match &*domain.ty {
            Term::Type(Type::Below { .. }) => &["#".to_owned()][..],
            Term::Type(Type::Set(_)) => elements,
            _ => &[],
        };
        let longer = arguments.iter().enumerate().flat_map(|(rank, argument)| {
            instances
                .iter()
                .enumerate()
                .map(move |(other, it)| (rank + other, format!("{it} {argument}")))
        });
        let mut longer: Vec<_> = longer.collect();
        longer.sort_by_key(|(rank, _)| *rank);
        instances = longer.into_iter().take(MOST_GUESSES).map(|(_, it)| it).collect();
        kind = rest;
    }
    instances
}
