//! The file as it was written: its tokens by number, and the comments between them.

use crate::source::Span;
use crate::syntax::cst::File;
use crate::syntax::lexer::{Dialect, Kind, Token, tokenize};

pub(super) struct Text<'a> {
    source: &'a str,
    dialect: Dialect,
    /// The last one is `End`, and stands after all comments.
    tokens: Vec<Token>,
    comments: &'a [Token],
}

pub(super) struct Comment<'a> {
    pub text: &'a str,
    /// How many line ends part it from the token or comment before it.
    pub lines_before: usize,
}

impl Comment<'_> {
    pub fn is_line(&self) -> bool {
        self.text.starts_with("--")
    }
}

impl<'a> Text<'a> {
    pub fn new(source: &'a str, file: &'a File) -> Text<'a> {
        let mut tokens = file.tokens.clone();
        let end = source.len() as u32;
        tokens.pop();
        tokens.push(Token { kind: Kind::End, start: end, end });
        Text { source, dialect: Dialect::of(source), tokens, comments: &file.comments }
    }

    pub fn token_count(&self) -> usize {
        self.tokens.len()
    }

    pub fn kind(&self, token: usize) -> Kind {
        self.tokens[token].kind
    }

    pub fn spelling(&self, token: usize) -> &'a str {
        self.between(self.tokens[token].start, self.tokens[token].end)
    }

    pub fn first(&self, span: Span) -> usize {
        self.tokens.partition_point(|token| token.start < span.start)
    }

    pub fn last(&self, span: Span) -> usize {
        self.tokens.partition_point(|token| token.end < span.end)
    }

    pub fn comments_before(&self, token: usize) -> impl Iterator<Item = Comment<'a>> {
        let mut previous = self.end_before(token);
        self.comment_tokens(token).iter().map(move |comment| {
            let lines_before = self.line_ends(previous, comment.start);
            previous = comment.end;
            Comment { text: self.between(comment.start, comment.end).trim_end(), lines_before }
        })
    }

    /// How many line ends part `token` from the token or comment before it.
    pub fn lines_before(&self, token: usize) -> usize {
        let previous = self.comment_tokens(token).last().map(|comment| comment.end);
        self.line_ends(previous.unwrap_or(self.end_before(token)), self.tokens[token].start)
    }

    /// Whether comments keep `token` off the line of the token before it.
    pub fn is_parted(&self, token: usize) -> bool {
        self.comments_before(token)
            .any(|it| it.is_line() || it.lines_before > 0 || it.text.contains('\n'))
    }

    /// Whether `token` and the one before it would be read otherwise with no space between them.
    pub fn would_fuse(&self, token: usize) -> bool {
        let (left, right) = (self.spelling(token - 1), self.spelling(token));
        let is_separator = |it| matches!(it, "(" | ")" | "[" | "]" | "," | ";");
        !is_separator(left)
            && !is_separator(right)
            && tokenize(&[left, right].concat(), self.dialect).0[0].end as usize != left.len()
    }

    fn end_before(&self, token: usize) -> u32 {
        token.checked_sub(1).map_or(0, |previous| self.tokens[previous].end)
    }

    fn comment_tokens(&self, token: usize) -> &'a [Token] {
        let from = |offset| self.comments.partition_point(|comment| comment.start < offset);
        &self.comments[from(self.end_before(token))..from(self.tokens[token].start)]
    }

    fn line_ends(&self, start: u32, end: u32) -> usize {
        self.between(start, end).matches('\n').count()
    }

    fn between(&self, start: u32, end: u32) -> &'a str {
        &self.source[start as usize..end as usize]
    }
}

/// In the columns of a terminal, where some characters take two and an accent takes none.
pub(super) fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text)
}
