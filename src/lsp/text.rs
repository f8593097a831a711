//! Between the protocol's positions, in lines and UTF-16 units, and offsets in bytes.
//!
//! The server's texts end their lines in `\n`, whatever the client's do. No position can tell.

use lsp_types::{Position, Range};
use miniagdac_frontend::source::Span;

pub struct Lines<'a> {
    pub text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Lines<'a> {
        let later = text.match_indices('\n').map(|(at, _)| at + 1);
        Lines { text, starts: std::iter::once(0).chain(later).collect() }
    }

    /// A position beyond a line or the text is its end, and one inside a character is its start.
    pub fn offset(&self, position: Position) -> u32 {
        let Some(&start) = self.starts.get(position.line as usize) else {
            return self.text.len() as u32;
        };
        let mut units = 0;
        let is_reached = |character: char| {
            units += character.len_utf16();
            character == '\n' || units > position.character as usize
        };
        self.text[start..].find(is_reached).map_or(self.text.len(), |length| start + length) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position::new(
            line as u32,
            self.text[self.starts[line]..offset].encode_utf16().count() as u32,
        )
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}

/// The line end that `text` uses most.
pub fn line_end(text: &str) -> Option<&'static str> {
    let [both, returns, feeds] = ["\r\n", "\r", "\n"].map(|it| text.matches(it).count());
    let counts = [(returns - both, "\r"), (feeds - both, "\n"), (both, "\r\n")];
    counts.into_iter().filter(|it| it.0 > 0).max_by_key(|it| it.0).map(|it| it.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf_16_units() {
        let lines = Lines::new("a\né😀x\n");
        let offsets = [0, 1, 2, 3, 4, 5, 99].map(|column| lines.offset(Position::new(1, column)));
        assert_eq!(offsets, [2, 4, 4, 8, 9, 9, 9]);
        assert_eq!(lines.position(8), Position::new(1, 3));
        assert_eq!(lines.offset(Position::new(7, 0)), 10);
    }
}
