//! Parsing a text again, from shortly before the place where it has changed.

use super::{Dialect, Lookahead, Parser, Token, lexer};
use crate::diagnostic::Coded;
use crate::source::FileId;
use crate::syntax::cst::File;

/// Gives what [`parse`](crate::syntax::parse) would. `old` is the tree of a text that has the first
/// `unchanged` bytes of this one, and no syntax error in them.
pub(crate) fn reparse(
    id: FileId,
    text: &str,
    mut old: File,
    unchanged: u32,
    errors: &mut Vec<Coded>,
) -> File {
    // The last whole declaration is read again, since what follows it may now continue it.
    let whole = old.decls.partition_point(|it| it.span.end < unchanged);
    let Some(kept) = whole.checked_sub(1) else { return crate::syntax::parse(id, text, errors) };
    let (offset, dialect) = (old.decls[kept].span.start, Dialect::of(text));
    let (tokens, comments) = lexer::tokenize(&text[offset as usize..], dialect);
    let [tokens, comments] = [tokens, comments].map(|all| {
        let moved = |it: Token| Token { start: it.start + offset, end: it.end + offset, ..it };
        all.into_iter().map(moved).collect::<Vec<_>>()
    });
    let lookahead = Lookahead::new(&tokens, dialect);
    let rest =
        Parser { text, tokens, comments, lookahead, ..Parser::new(id, "", dialect) }.file(errors);
    old.decls.splice(kept.., rest.decls);
    for (old, new) in [(&mut old.tokens, rest.tokens), (&mut old.comments, rest.comments)] {
        old.splice(old.partition_point(|it| it.start < offset).., new);
    }
    old
}
