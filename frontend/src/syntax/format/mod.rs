//! The formatter. It never writes a token: it only decides what stands in the *gap* before each one.
//!
//! A walk over the tree marks the gaps that are closed up and those where a line may end, and
//! `print` copies the tokens and comments with those gaps between them. Of the old white space it
//! reads only the blank lines and whether a comment shares its line, and it keeps both. So a second
//! run changes nothing.

mod declaration;
mod expression;
mod layout;
mod operators;
mod pattern;
mod print;
#[cfg(test)]
mod tests;
mod text;

use super::lexer::{Dialect, Token, tokenize};
use crate::diagnostic::Coded;
use crate::source::FileId;
use layout::Layout;
use text::Text;

/// Lays out a module or a classic file, whose lines end in `\n`. Only white space changes.
///
/// The errors are those of parsing. Their spans lie in the first file of a `Sources`.
pub fn format(source: &str) -> Result<String, Vec<Coded>> {
    crate::with_deep_stack(|| {
        let mut errors = Vec::new();
        let file = super::parse(FileId::default(), source, &mut errors);
        if !errors.is_empty() {
            return Err(errors);
        }
        let text = Text::new(source, &file);
        let formatted = print::print(&text, &Layout::of(&text, &file));
        assert!(pieces(source) == pieces(&formatted), "formatting would change the program");
        Ok(formatted)
    })
}

/// The tokens and comments, in order.
fn pieces(source: &str) -> Vec<&str> {
    let (mut pieces, comments) = tokenize(source, Dialect::of(source));
    pieces.pop();
    pieces.extend(comments);
    pieces.sort_by_key(|piece| piece.start);
    let text = |piece: Token| source[piece.start as usize..piece.end as usize].trim_end();
    pieces.into_iter().map(text).collect()
}
