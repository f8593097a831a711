//! The tokens of a module. Each starts as a classic token, and may go on from there.

use logos::Lexer;

use super::{Kind, eat_qualified_part};

/// Reads the rest of a token whose start a classic file would take for `kind`.
pub(super) fn read_on(lexer: &mut Lexer<Kind>, kind: Kind) -> Kind {
    let text = lexer.slice();
    match (kind, text) {
        (Kind::Comment, _) => kind,
        (Kind::Max, _) => Kind::Name,
        (Kind::Name, _) => keyword(text).unwrap_or(kind),
        (Kind::QualifiedName, _) => {
            while eat_qualified_part(lexer) {}
            kind
        }
        (_, "@") => Kind::At,
        (_, "'") => literal(lexer, '\'', Kind::Character),
        (_, "\"") => literal(lexer, '"', Kind::String),
        _ if text.starts_with(is_symbol) => operator(lexer, kind),
        _ => kind,
    }
}

fn keyword(word: &str) -> Option<Kind> {
    Some(match word {
        "do" => Kind::Do,
        "else" => Kind::Else,
        "if" => Kind::If,
        "import" => Kind::Import,
        "infix" => Kind::Infix,
        "infixl" => Kind::InfixLeft,
        "infixr" => Kind::InfixRight,
        "module" => Kind::Module,
        "private" => Kind::Private,
        "then" => Kind::Then,
        _ => return None,
    })
}

/// Beyond ASCII, these are Unicode's arrows and mathematical operators.
fn is_symbol(character: char) -> bool {
    "+-*/%^=<>&|:!~¬×÷".contains(character)
        || matches!(character, '←'..='⋿' | '⟀'..='⟿' | '⨀'..='⫿') && !"→∀∞".contains(character)
}

/// The longest run of symbols before a comment. A `$` may stand inside it, as in `<$>`; at its end
/// it is the successor of a size.
fn operator(lexer: &mut Lexer<Kind>, start: Kind) -> Kind {
    let rest = lexer.remainder();
    let is_end =
        |&(at, it): &(usize, char)| !is_symbol(it) && it != '$' || rest[at..].starts_with("--");
    let end = rest.char_indices().find(is_end).map_or(rest.len(), |(at, _)| at);
    let more = rest[..end].trim_end_matches('$').len();
    lexer.bump(more);
    match lexer.slice() {
        "<-" | "←" => Kind::LeftArrow,
        _ if more == 0 && start != Kind::Invalid => start,
        _ => Kind::Operator,
    }
}

/// A literal that does not end on its line is invalid.
fn literal(lexer: &mut Lexer<Kind>, quote: char, kind: Kind) -> Kind {
    let rest = lexer.remainder();
    let end = first_unescaped(rest, &[quote, '\n']).unwrap_or(rest.len());
    let is_closed = rest[end..].starts_with(quote);
    lexer.bump(end + usize::from(is_closed));
    if is_closed { kind } else { Kind::Invalid }
}

/// The place of the first of `wanted` that no backslash escapes.
pub(crate) fn first_unescaped(text: &str, wanted: &[char]) -> Option<usize> {
    let mut is_escaped = false;
    text.find(|character| {
        let is_wanted = !is_escaped && wanted.contains(&character);
        is_escaped = !is_escaped && character == '\\';
        is_wanted
    })
}
