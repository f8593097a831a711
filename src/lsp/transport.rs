//! Messages on standard input and output.
//!
//! `lsp_server`'s own reader stops for good at the first malformed message. This one goes on with
//! the next header.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Sender};
use std::thread::{Builder, JoinHandle};

use lsp_server::{ErrorCode, Message, Notification};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

const LENGTH: &str = "content-length:";
const LONGEST_MESSAGE: u64 = 256 << 20;

/// What some clients leave as it is in a URI, though it may not stand there.
const NOT_IN_A_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

pub struct Malformed {
    id: Value,
    code: ErrorCode,
    reason: String,
}

/// The next message, until the input ends.
pub fn receive(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let mut body = Vec::new();
    let length = read_header(input)?;
    input.take(length).read_to_end(&mut body).ok().filter(|read| *read as u64 == length)?;
    Some(parse(&body))
}

/// Reads to the end of a header that has a length. The remains of a message whose length was wrong
/// may stand before that, even on its line.
fn read_header(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_MESSAGE).read_until(b'\n', &mut line).ok().filter(|read| *read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse().ok().filter(|it| *it <= LONGEST_MESSAGE);
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let mut value: Value = serde_json::from_slice(body).map_err(|error| Malformed {
        id: Value::Null,
        code: ErrorCode::ParseError,
        reason: error.to_string(),
    })?;
    if let Some(Value::String(uri)) = value.pointer_mut("/params/textDocument/uri") {
        *uri = utf8_percent_encode(uri, NOT_IN_A_URI).to_string();
    }
    let id =
        Some(value["id"].clone()).filter(|it| it.is_number() || it.is_string()).unwrap_or_default();
    match value.is_object().then(|| serde_json::from_value(value)) {
        Some(Ok(Message::Notification(_))) if !id.is_null() => Err("the id is no 32-bit integer"),
        Some(Ok(message)) => Ok(message),
        _ => Err("this is no request, response or notification"),
    }
    .map_err(|reason| Malformed {
        id,
        code: ErrorCode::InvalidRequest,
        reason: reason.to_owned(),
    })
}

/// Takes messages for the client, and never waits. `None` ends the writer.
#[derive(Clone)]
pub struct Outbox(Sender<Option<Vec<u8>>>);

pub struct Writer(JoinHandle<()>);

impl Outbox {
    pub fn open() -> io::Result<(Outbox, Writer)> {
        let (sender, receiver) = mpsc::channel::<Option<Vec<u8>>>();
        let write = move || {
            let mut messages = receiver.into_iter().map_while(|it| it);
            // If nobody listens, the input is about to end too.
            let _ = messages.try_for_each(|bytes| crate::stdio::output().write_all(&bytes));
        };
        Ok((Outbox(sender), Writer(Builder::new().spawn(write)?)))
    }

    pub fn send(&self, message: impl Into<Message>) {
        let mut bytes = Vec::new();
        message.into().write(&mut bytes).expect("a vector takes all that is written");
        let _ = self.0.send(Some(bytes));
    }

    pub fn notify<N: lsp_types::notification::Notification>(&self, params: N::Params) {
        self.send(Notification::new(N::METHOD.to_owned(), params));
    }

    /// A `Response` cannot do this, since it needs a proper id.
    pub fn complain(&self, Malformed { id, code, reason }: Malformed) {
        let error = json!({ "code": code as i32, "message": reason });
        let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        let _ = self.0.send(Some(format!("Content-Length: {}\r\n\r\n{body}", body.len()).into()));
    }
}

impl Writer {
    /// Waits until all that has been sent is written.
    pub fn finish(self, outbox: Outbox) {
        let _ = outbox.0.send(None);
        let _ = self.0.join();
    }
}
