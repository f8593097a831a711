//! Messages with excerpts of the source, in the style of rustc.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Element, Group, Origin, Renderer, Snippet};
use miniagdac_frontend::diagnostic::Label;
use miniagdac_frontend::source::{FileId, Sources, Span};

use super::{Level, Message, abridge};

/// Labels whose lines have more bytes than this together are shown apart, through a window each.
const EXCERPT_LIMIT: usize = 100_000;
/// The same holds for labels on a line longer than this.
const LINE_LIMIT: usize = 400;
/// The bytes that a window shows before a label, of it, and after it.
const WINDOW: usize = 40;

pub(super) fn render(message: &Message, sources: &Sources, has_color: bool) -> String {
    use annotate_snippets::Level as Kind;
    let kind = match message.level {
        Level::Error => Kind::ERROR,
        Level::Warning => Kind::WARNING,
        Level::Note => Kind::NOTE,
    };
    let mut files: Vec<FileId> = Vec::new();
    for label in &message.labels {
        if !files.contains(&label.span.file) {
            files.push(label.span.file);
        }
    }
    let code = message.code.map(|code| format!(" [{code}]")).unwrap_or_default();
    let long_labels = message.labels.iter().map(|label| &label.message).filter(|it| is_long(it));
    let group = Group::with_title(kind.primary_title(format!("{}{code}", abridge(message.title))))
        .elements(files.into_iter().flat_map(|file| excerpts(message, file, sources)))
        .elements(long_labels.chain(message.notes).map(|note| Kind::NOTE.message(printable(note))))
        .elements(message.help.map(|help| Kind::HELP.message(printable(help))));
    if has_color { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// A label of several lines would cut through the excerpt, so it is shown as a note.
fn is_long(label: &str) -> bool {
    label.contains('\n')
}

/// The renderer passes notes through as they are, and they may quote a file's name.
fn printable(text: &str) -> String {
    abridge(text).replace(|character: char| character.is_control() && character != '\n', " ")
}

fn excerpts<'a>(message: &Message<'a>, file: FileId, sources: &'a Sources) -> Vec<Element<'a>> {
    let source = sources.file(file);
    let labels = || message.labels.iter().enumerate().filter(|(_, label)| label.span.file == file);
    let start = labels().map(|(_, label)| label.span.start).min().unwrap_or(0);
    let end = labels().map(|(_, label)| label.span.end).max().unwrap_or(0);
    let lines = whole_lines(&source.text, start as usize..end as usize);
    let text = &source.text[lines.clone()];
    if text.len() > EXCERPT_LIMIT || text.lines().any(|line| line.len() > LINE_LIMIT) {
        return labels().flat_map(|(index, label)| window(index, label, sources)).collect();
    }
    let annotations = labels().map(|(index, label)| {
        let Span { start, end, .. } = label.span;
        annotation(index, label, start as usize - lines.start..end as usize - lines.start)
    });
    let first_line = sources.position(Span { file, start, end }).line;
    let snippet = Snippet::source(text).line_start(first_line).path(&source.name);
    vec![snippet.annotations(annotations).into()]
}

fn whole_lines(text: &str, range: Range<usize>) -> Range<usize> {
    let start = text[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text[range.end..].find('\n').map_or(text.len(), |newline| range.end + newline);
    start..end
}

/// The position of a label, and a little of its first line.
fn window<'a>(index: usize, label: &'a Label, sources: &'a Sources) -> [Element<'a>; 2] {
    let text = &sources.file(label.span.file).text;
    let start = label.span.start as usize;
    let line = whole_lines(text, start..start);
    let end = text.ceil_char_boundary(line.end.min(start + WINDOW).min(label.span.end as usize));
    let from = text.floor_char_boundary(line.start.max(start.saturating_sub(WINDOW)));
    let to = text.ceil_char_boundary(line.end.min(end + WINDOW));
    let before = if from > line.start { "..." } else { "" };
    let after = if to < line.end { "..." } else { "" };
    let marked = before.len() + start - from..before.len() + end - from;
    let position = sources.position(label.span);
    let snippet = Snippet::source(format!("{before}{}{after}", &text[from..to]))
        .line_start(position.line)
        .annotation(annotation(index, label, marked));
    let origin = Origin::path(position.file).line(position.line).char_column(position.column);
    [origin.into(), snippet.into()]
}

fn annotation(index: usize, label: &Label, range: Range<usize>) -> Annotation<'_> {
    let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
    let is_shown = !label.message.is_empty() && !is_long(&label.message);
    kind.span(range).label(is_shown.then(|| abridge(&label.message)))
}
