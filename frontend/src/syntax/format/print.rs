//! Copies the tokens and comments, and decides each gap in one pass from left to right.
//!
//! Whether something fits is one subtraction, as in Oppen's "Prettyprinting" (1980). A Wadler-style
//! printer cannot ask whether just the head of a form fits, nor indent from the line that it is on.

use super::layout::{Fit, Gap, Indent, STEP, When};
use super::text::{Text, width};
use crate::syntax::lexer::Kind;

const LINE_WIDTH: usize = 100;

/// Deeper nesting is indented no further, which keeps the output linear in size.
const DEEPEST_INDENT: usize = 60;

/// Where a token would be if the whole file were one line.
#[derive(Clone, Copy, Default)]
struct Extent {
    start: usize,
    /// Where the next gap is at which a line may end.
    reach: usize,
}

/// Where a token was put.
#[derive(Clone, Copy)]
struct Place {
    line: usize,
    column: usize,
    margin: usize,
    follows_break: bool,
}

struct Printer<'a> {
    text: &'a Text<'a>,
    extents: Vec<Extent>,
    places: Vec<Place>,
    output: String,
    line: usize,
    column: usize,
    margin: usize,
    /// The line holds nothing yet but what belongs to its margin.
    is_in_margin: bool,
}

pub(super) fn print(text: &Text, gaps: &[Gap]) -> String {
    let mut printer = Printer {
        text,
        extents: extents(text, gaps),
        places: Vec::with_capacity(gaps.len()),
        output: String::new(),
        line: 0,
        column: 0,
        margin: 0,
        is_in_margin: true,
    };
    for (token, gap) in gaps.iter().enumerate() {
        let follows_break = printer.gap(token, gap);
        printer.token(token, follows_break);
    }
    let length = printer.output.trim_end().len();
    printer.output.truncate(length);
    printer.output + if length == 0 { "" } else { "\n" }
}

fn extents(text: &Text, gaps: &[Gap]) -> Vec<Extent> {
    let mut extents = Vec::with_capacity(gaps.len());
    let (mut position, mut unbroken_since) = (0, 0);
    for (token, gap) in gaps.iter().enumerate() {
        let must_break = text.is_parted(token) || matches!(gap.line_break, Some((When::Always, _)));
        if must_break || gap.line_break.is_some() {
            extents[unbroken_since..].iter_mut().for_each(|it: &mut Extent| it.reach = position);
            unbroken_since = token;
        }
        position += text.comments_before(token).map(|it| 1 + width(it.text)).sum::<usize>();
        position += if must_break { LINE_WIDTH } else { usize::from(!gap.is_tight) };
        extents.push(Extent { start: position, reach: position });
        position += width(text.spelling(token));
    }
    extents
}

impl Printer<'_> {
    /// Writes all that stands before `token`. The result is whether a line ended there.
    fn gap(&mut self, token: usize, gap: &Gap) -> bool {
        use Kind::*;
        let indent = match gap.line_break.map(|(_, indent)| indent) {
            Some(Indent::From(other, step)) => {
                self.places.get(other).map_or(0, |it| it.margin) + step
            }
            Some(Indent::Under(other)) => self.places[other].column,
            None => self.margin + STEP,
        };
        let kind = self.text.kind(token);
        let previous = token.checked_sub(1).map(|previous| self.text.kind(previous));
        let is_between_items = gap.line_break.is_some() && matches!(kind, Semicolon | CloseBrace);
        let comment_indent = if is_between_items { indent + STEP } else { indent };

        let is_after_bracket = matches!(previous, Some(OpenParen | OpenBracket));
        let (mut has_comment, mut has_own_line, mut ends_line) = (false, token == 0, false);
        for comment in self.text.comments_before(token) {
            let is_first = !std::mem::replace(&mut has_comment, true);
            let is_after_lone_sign =
                is_first && self.is_in_margin && matches!(previous, Some(OpenBrace | Semicolon));
            ends_line = comment.is_line();
            if comment.lines_before > 0 && !(is_after_lone_sign && ends_line) {
                self.new_line(comment.lines_before > 1, comment_indent);
                has_own_line = true;
            } else if !is_first || previous.is_some() && (ends_line || !is_after_bracket) {
                self.write(" ");
            }
            self.write(comment.text);
            self.is_in_margin = false;
        }

        let closes = matches!(kind, CloseParen | CloseBracket | Comma | Semicolon);
        let space = if gap.is_tight && (!has_comment || closes) { "" } else { " " };
        let lines_before = self.text.lines_before(token);
        let breaks = match gap.line_break {
            _ if has_own_line => lines_before > 0 || !has_comment,
            _ if ends_line => true,
            None => false,
            Some((When::Always, _)) => true,
            Some((When::With(other), _)) => self.places[other].follows_break,
            Some((When::Unless(fit), _)) => {
                self.text.is_parted(token) || !self.fits(token, fit, space.len(), indent)
            }
        };
        if breaks {
            let starts_item =
                kind == Semicolon || matches!(gap.line_break, Some((When::Always, _)));
            let keeps_blank = has_own_line || starts_item && previous != Some(OpenBrace);
            let is_brace = matches!(kind, OpenBrace | CloseBrace);
            self.new_line(lines_before > 1 && keeps_blank && !is_brace, indent);
        } else {
            self.write(space);
        }
        breaks || has_own_line
    }

    fn fits(
        &self,
        token: usize,
        Fit { since, head, until }: Fit,
        space: usize,
        indent: usize,
    ) -> bool {
        let has_room = |column: usize, last: usize| {
            column + self.extents[last].reach - self.extents[token].start <= LINE_WIDTH
        };
        let here = self.column + space;
        self.places.get(since).is_none_or(|place| place.line == self.line)
            && (has_room(here, until)
                || has_room(here, head) && !has_room(indent.min(DEEPEST_INDENT), until))
    }

    fn token(&mut self, token: usize, follows_break: bool) {
        use Kind::*;
        if self.is_in_margin {
            self.margin = self.column;
            self.is_in_margin = matches!(self.text.kind(token), OpenBrace | Semicolon);
        }
        let Printer { line, column, margin, .. } = *self;
        self.places.push(Place { line, column, margin, follows_break });
        self.write(self.text.spelling(token));
    }

    fn new_line(&mut self, leaves_blank: bool, indent: usize) {
        if !self.output.is_empty() {
            self.write(if leaves_blank { "\n\n" } else { "\n" });
        }
        self.column = indent.min(DEEPEST_INDENT);
        self.output.extend(std::iter::repeat_n(' ', self.column));
        (self.margin, self.is_in_margin) = (self.column, true);
    }

    fn write(&mut self, text: &str) {
        self.output.push_str(text);
        match text.rsplit_once('\n') {
            Some((_, last_line)) => (self.line, self.column) = (self.line + 1, width(last_line)),
            None => self.column += width(text),
        }
    }
}
