//! Cutting a program into the pieces that a mutation replaces.

pub const KEYWORDS: &str = "let in case record fun cofun data codata sized mutual pattern fields eval \
    fail check trustme impredicative";

/// Words and single symbols, each with the space after it.
pub fn split(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|it: char| !it.is_alphanumeric() && it != '\'').unwrap_or(rest.len());
        let length = if rest.starts_with("->") { 2 } else { word.max(first.len_utf8()) };
        let (piece, after) = rest.split_at(rest.len() - rest[length..].trim_start().len());
        pieces.push(piece);
        rest = after;
    }
    pieces
}

fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

/// The places of names in use, and of parentheses with what they enclose; or else of all pieces.
pub fn atoms(pieces: &[String], takes_all: bool) -> Vec<std::ops::Range<usize>> {
    let mut open = Vec::new();
    let mut atoms = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let previous = pieces[index.saturating_sub(1)].trim_end();
        let following = pieces.get(index + 1).map_or("", |piece| piece.trim_end());
        match piece.trim_end() {
            _ if takes_all => atoms.push(index..index + 1),
            "(" => open.push(index),
            ")" => atoms.extend(open.pop().map(|start| start..index + 1)),
            word if is_keyword(word) || is_keyword(previous) => {}
            _ if matches!(previous, "{" | ";") || following == ":" => {}
            word if word == "#" || word.starts_with(char::is_alphanumeric) => {
                atoms.push(index..index + 1);
            }
            _ => {}
        }
    }
    atoms
}
