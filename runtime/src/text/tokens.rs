//! The tokens of a shown value.

use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    /// A bracket, `,`, a literal in quotes, or a word. Empty at the end.
    pub text: &'a str,
    /// In bytes.
    pub offset: usize,
    /// Of `(` and `,`: a comma follows within the same parentheses. It tells a pair from a group.
    pub has_comma: bool,
}

/// White space, a byte-order mark, or the end-of-file mark of old editors.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// Nothing, if it goes on to the end.
fn length_of_token(text: &str) -> Option<usize> {
    let Some(quote @ ('"' | '\'')) = text.chars().next() else {
        let ends_word = |it| is_blank(it) || "()],".contains(it);
        return if text.starts_with('[') {
            Some(1)
        } else {
            text.find(ends_word).map(|it| it.max(1))
        };
    };
    let mut is_escaped = false;
    let closing = text[1..].find(|character| {
        let is_closing = !is_escaped && character == quote;
        is_escaped = !is_escaped && character == '\\';
        is_closing
    });
    closing.map(|it| it + 2)
}

/// The last token is the empty one.
pub fn tokenize(text: &str) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token> = Vec::new();
    // For each open parenthesis, the place of the last `(` or `,` at its level.
    let mut levels = Vec::new();
    let mut rest = text.trim_start_matches(is_blank);
    while !rest.is_empty() {
        let (token, after) = rest.split_at(length_of_token(rest).unwrap_or(rest.len()));
        match (token, levels.last_mut()) {
            ("(" | "[", _) => levels.push(tokens.len()),
            (")" | "]", _) => drop(levels.pop()),
            (",", Some(last)) => {
                let previous = core::mem::replace(last, tokens.len());
                tokens[previous].has_comma = true;
            }
            _ => {}
        }
        tokens.push(Token { text: token, offset: text.len() - rest.len(), has_comma: false });
        rest = after.trim_start_matches(is_blank);
    }
    tokens.push(Token { text: "", offset: text.len(), has_comma: false });
    tokens
}
