//! One JSON object a line, with the field names of rustc's diagnostics.

use std::time::Duration;

use miniagdac_frontend::diagnostic::Label;
use miniagdac_frontend::source::{Sources, Span};
use serde_json::{Value, json};

use super::{Message, abridge, human};

pub(super) fn render(message: &Message, sources: &Sources) -> String {
    let labels = message.labels.iter().enumerate();
    let spans: Vec<_> = labels.map(|(index, label)| span(label, index == 0, sources)).collect();
    let notes = message.notes.iter().map(|note| ("note", note.as_str()));
    let children: Vec<_> = notes
        .chain(message.help.map(|help| ("help", help)))
        .map(|(level, text)| json!({ "level": level, "message": abridge(text) }))
        .collect();
    let object = json!({
        "level": message.level.word(),
        "message": abridge(message.title),
        "code": message.code,
        "spans": spans,
        "children": children,
        "rendered": human::render(message, sources, false) + "\n",
    });
    object.to_string()
}

fn span(label: &Label, is_primary: bool, sources: &Sources) -> Value {
    let start = sources.position(label.span);
    let end = sources.position(Span { start: label.span.end, ..label.span });
    json!({
        "file_name": start.file,
        "line_start": start.line,
        "column_start": start.column,
        "line_end": end.line,
        "column_end": end.column,
        "is_primary": is_primary,
        "label": (!label.message.is_empty()).then(|| abridge(&label.message)),
    })
}

pub(super) fn timing(stage: &str, time: Duration) -> String {
    json!({ "level": "timing", "stage": stage, "seconds": time.as_secs_f64() }).to_string()
}
