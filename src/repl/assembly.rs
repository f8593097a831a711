//! A program put together from pieces of loaded files and typed entries, and the way back from a
//! place in it to the text that the user knows.

use std::ops::Range;
use std::rc::Rc;

use miniagdac_frontend::diagnostic::Coded;
use miniagdac_frontend::source::{FileId, Sources, Span};

/// A file or an entry.
pub struct Text {
    pub name: String,
    pub content: String,
}

impl Text {
    pub fn typed(content: &str) -> Rc<Text> {
        Rc::new(Text { name: "<input>".to_owned(), content: content.to_owned() })
    }
}

/// Messages, and the files that their spans lie in.
#[derive(Default)]
pub struct Messages {
    pub diagnostics: Vec<Coded>,
    pub sources: Sources,
}

struct Piece {
    /// Where it is in the assembled file.
    start: usize,
    text: Rc<Text>,
    range: Range<usize>,
}

#[derive(Default)]
struct File {
    content: String,
    pieces: Vec<Piece>,
    is_library: bool,
}

#[derive(Default)]
pub struct Assembly {
    files: Vec<File>,
}

impl Assembly {
    /// Later files may declare the names of a library again.
    pub fn start_file(&mut self, is_library: bool) {
        self.files.push(File { is_library, ..File::default() });
    }

    /// Adds words that the user did not write.
    pub fn glue(&mut self, words: &str) {
        self.file().content.push_str(words);
    }

    pub fn copy(&mut self, text: &Rc<Text>, range: Range<usize>) {
        let file = self.file();
        file.pieces.push(Piece {
            start: file.content.len(),
            text: text.clone(),
            range: range.clone(),
        });
        file.content.push_str(&text.content[range]);
    }

    /// Where the next piece will start.
    pub fn end(&self) -> Span {
        let end = self.files.last().map_or(0, |file| file.content.len() as u32);
        Span { file: FileId(self.files.len() as u32 - 1), start: end, end }
    }

    pub fn sources(&self) -> Sources {
        let mut sources = Sources::default();
        for File { content, pieces, is_library } in &self.files {
            let name = pieces.first().map_or("<input>", |piece| &piece.text.name);
            let add = if *is_library { Sources::add_library } else { Sources::add };
            add(&mut sources, name, content.clone());
        }
        sources
    }

    /// Moves the spans of `diagnostics`, which lie in `sources`, to where the user wrote them.
    pub fn messages(&self, mut diagnostics: Vec<Coded>, sources: &Sources) -> Messages {
        let mut sources = sources.clone();
        let mut added: Vec<(&Rc<Text>, FileId)> = Vec::new();
        for Coded { diagnostic, .. } in &mut diagnostics {
            for label in std::iter::once(&mut diagnostic.primary).chain(&mut diagnostic.secondary) {
                let Some((text, range)) = self.origin(label.span) else { continue };
                let known = added.iter().find(|(other, _)| Rc::ptr_eq(other, text)).map(|it| it.1);
                let file = known.unwrap_or_else(|| {
                    let file = sources.add(&text.name, text.content.clone());
                    added.push((text, file));
                    file
                });
                label.span = Span { file, start: range.start as u32, end: range.end as u32 };
            }
        }
        Messages { diagnostics, sources }
    }

    /// A span that starts in glue stands for the whole piece after it.
    fn origin(&self, span: Span) -> Option<(&Rc<Text>, Range<usize>)> {
        let pieces = &self.files.get(span.file.0 as usize)?.pieces;
        let (start, end) = (span.start as usize, span.end as usize);
        let index = pieces.partition_point(|piece| piece.start + piece.range.len() < start);
        let Piece { start: base, text, range } = pieces.get(index).or(pieces.last())?;
        let moved = |offset: usize| range.end.min(range.start + offset - base);
        Some((text, if start < *base { range.clone() } else { moved(start)..moved(end) }))
    }

    fn file(&mut self) -> &mut File {
        self.files.last_mut().expect("a file has been started")
    }
}
