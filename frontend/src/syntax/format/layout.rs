//! What may stand in each gap, and the shapes that many forms share. A token is named by its number,
//! and so is the gap before it.

use super::operators::Levels;
use super::text::Text;
use crate::source::Span;
use crate::syntax::cst::File;
use crate::syntax::lexer::Kind;

/// How much further in a body or an argument starts.
pub(super) const STEP: usize = 2;

/// The same for the rest of a heading, which must stand out from the body below it.
pub(super) const HEADING_STEP: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    /// Within a line it is empty. Otherwise it is one space.
    pub is_tight: bool,
    pub line_break: Option<(When, Indent)>,
}

#[derive(Clone, Copy)]
pub(super) enum When {
    Always,
    /// If the line ended at that earlier gap.
    With(usize),
    Unless(Fit),
}

/// A line goes on if it began no later than `since`, and has room up to `until`. It also does if it
/// has room up to `head`, and a new line would not reach `until` either.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub since: usize,
    pub head: usize,
    pub until: usize,
}

impl When {
    pub fn unless_fits(since: usize, until: usize) -> When {
        When::Unless(Fit { since, head: until, until })
    }
}

#[derive(Clone, Copy)]
pub(super) enum Indent {
    /// So many columns from the margin of a token's line. A `{` or `;` at the start of a line is
    /// part of its margin.
    From(usize, usize),
    /// At the column of a token.
    Under(usize),
}

pub(super) struct Layout<'a> {
    pub text: &'a Text<'a>,
    pub levels: Levels<'a>,
    pub gaps: Vec<Gap>,
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a Text<'a>, file: &'a File) -> Vec<Gap> {
        use Kind::*;
        let gap = |token: usize| Gap {
            is_tight: matches!(text.kind(token), CloseParen | CloseBracket | Comma | Semicolon)
                || token > 0 && matches!(text.kind(token - 1), OpenParen | OpenBracket),
            line_break: None,
        };
        let gaps = (0..text.token_count()).map(gap).collect();
        let mut layout = Layout { text, levels: Levels::of(file), gaps };
        layout.file(file);
        layout.gaps
    }

    pub fn bounds(&self, span: Span) -> (usize, usize) {
        (self.text.first(span), self.text.last(span))
    }

    pub fn close_up(&mut self, token: usize) {
        self.gaps[token].is_tight = !self.text.would_fuse(token);
    }

    /// `{A : Set}`, `|i|`, `<a : A>`
    pub fn close_up_inside(&mut self, span: Span) {
        let (first, last) = self.bounds(span);
        self.close_up(first + 1);
        self.close_up(last);
    }

    pub fn break_before(&mut self, token: usize, when: When, indent: Indent) {
        self.gaps[token].line_break = Some((when, indent));
    }

    /// A sign such as `->` ends its line. But if a comment ends the line first, the sign starts the
    /// next. The result is the gap.
    pub fn break_after(&mut self, sign: usize, when: When, indent: Indent) -> usize {
        let gap = if self.text.is_parted(sign) { sign } else { sign + 1 };
        self.break_before(gap, when, indent);
        gap
    }

    /// Puts as many items on a line as fit, after what starts at `since`. An item of several lines
    /// has its last line to itself.
    pub fn fill(&mut self, mut since: usize, items: impl Iterator<Item = Span>, indent: Indent) {
        for item in items {
            let (first, last) = self.bounds(item);
            self.break_before(first, When::unless_fits(since, last), indent);
            since = first;
        }
    }

    /// Items between commas, under the first. Single tokens fill their lines, and other items get a
    /// line each.
    pub fn commas(&mut self, items: impl Iterator<Item = Span>) {
        let items: Vec<_> = items.map(|item| self.bounds(item)).collect();
        let [(start, _), .., (_, end)] = items[..] else { return };
        let are_tokens = items.iter().all(|(first, last)| first == last);
        let mut together = When::unless_fits(start, end);
        for (index, &(first, last)) in items[1..].iter().enumerate() {
            let when = if are_tokens { When::unless_fits(first, last) } else { together };
            // A comma that has to start its line stands under the bracket.
            let is_leading = self.text.is_parted(first - 1) && self.gaps[start].is_tight;
            let gap =
                self.break_after(first - 1, when, Indent::Under(start - usize::from(is_leading)));
            if index == 0 {
                together = When::With(gap);
            }
        }
    }

    /// The braces of the form that starts at `start`, of which `closing` is the second.
    ///
    /// ```text
    /// start { a; b }        start        start
    ///                       { a }        { a
    ///                                    ; b
    ///                                    }
    /// ```
    pub fn block(&mut self, start: usize, step: usize, items: &[Span], closing: usize) -> usize {
        let mut opening = items.first().map_or(closing, |item| self.text.first(*item)) - 1;
        while self.text.kind(opening) == Kind::Semicolon {
            opening -= 1;
        }
        let indent = Indent::From(start, step);
        let since = if items.is_empty() { opening } else { start };
        self.break_before(opening, When::unless_fits(since, closing), indent);
        for item in items.iter().skip(1) {
            let semicolon = self.text.first(*item) - 1;
            if self.comment_is_about_what_precedes(semicolon) {
                self.break_before(semicolon + 1, When::Always, Indent::From(start, step + STEP));
            } else {
                self.break_before(semicolon, When::With(opening), indent);
            }
        }
        self.break_before(closing, When::unless_fits(opening, closing), indent);
        self.gaps[closing].is_tight = items.is_empty();
        opening
    }

    /// As in `a; -- about a`, where the `;` cannot move to the next line without the comment.
    fn comment_is_about_what_precedes(&self, semicolon: usize) -> bool {
        let comment = self.text.comments_before(semicolon + 1).next();
        self.text.lines_before(semicolon) == 0
            && comment.is_some_and(|it| it.is_line() && it.lines_before == 0)
    }
}
