//! An editor, as far as the tests need one. It keeps its own texts, and its own sums in UTF-16.

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Far above what any test needs: it only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Client {
    pub server: Child,
    pub folder: TempDir,
    pub texts: HashMap<String, String>,
    messages: Receiver<Value>,
    /// Those that have come while another was waited for.
    unread: VecDeque<Value>,
    /// The last id or version.
    count: i64,
}

impl Client {
    /// The server can import `Lib.Base`.
    pub fn start(flags: &[&str]) -> Client {
        let folder = tempfile::Builder::new().prefix("é ").tempdir().unwrap();
        let mut server = Command::new(env!("CARGO_BIN_EXE_miniagdac"))
            .args(["--lsp", "-I", "tests/library"])
            .args(flags)
            .env("XDG_CACHE_HOME", folder.path().join(".cache"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        let (texts, unread) = Default::default();
        let mut client = Client { server, folder, texts, messages, unread, count: 0 };
        let symbols = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
        client.ask(
            "initialize",
            json!({ "rootUri": client.uri(""), "capabilities": { "textDocument": symbols } }),
        );
        client.tell("initialized", json!({}));
        client
    }

    pub fn new() -> Client {
        Client::start(&[])
    }

    pub fn uri(&self, name: &str) -> String {
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        format!(
            "file://{}",
            self.folder.path().join(name).to_str().unwrap().bytes().map(escape).collect::<String>()
        )
    }

    pub fn save(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        self.receive(|it| it["id"] == id)
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.request(method, params);
        assert!(response.get("result").is_some(), "{response}");
        response["result"].take()
    }

    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let mut found =
            self.unread.iter().position(&is_wanted).and_then(|it| self.unread.remove(it));
        while found.is_none() {
            let message = self.messages.recv_timeout(PATIENCE).expect("the server answers");
            if is_wanted(&message) { found = Some(message) } else { self.unread.push_back(message) }
        }
        found.unwrap()
    }

    /// Opens the file or replaces its text. The result is the parameters of a request at the cursor.
    pub fn write(&mut self, name: &str, marked: &str) -> Value {
        let (text, uri) = (marked.replace('‸', ""), self.uri(name));
        if self.texts.contains_key(name) {
            self.change(name, json!({ "text": text }));
        } else {
            self.count += 1;
            let opened = json!({ "uri": uri, "languageId": "miniagda", "version": self.count, "text": text });
            self.tell("textDocument/didOpen", json!({ "textDocument": opened }));
        }
        self.texts.insert(name.to_owned(), text);
        self.at(name, position(&marked[..marked.find('‸').unwrap_or(0)]))
    }

    /// Replaces some bytes of an open file.
    pub fn edit(&mut self, name: &str, bytes: std::ops::Range<usize>, new: &str) {
        let text = self.texts.get_mut(name).unwrap();
        let range =
            json!({ "start": position(&text[..bytes.start]), "end": position(&text[..bytes.end]) });
        text.replace_range(bytes, new);
        self.change(name, json!({ "range": range, "text": new }));
    }

    fn change(&mut self, name: &str, change: Value) {
        self.count += 1;
        let document = json!({ "uri": self.uri(name), "version": self.count });
        self.unread.retain(|it| it["params"]["uri"] != document["uri"]);
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Parameters that suit every request about one place.
    pub fn at(&self, name: &str, position: Value) -> Value {
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 },
            "options": { "tabSize": 2, "insertSpaces": true },
        })
    }

    /// The next that are published for a file, whatever its version.
    pub fn next_diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.uri(name);
        list(&self.receive(|it| it["params"]["uri"] == uri)["params"]["diagnostics"])
    }

    /// Those of the text that was written last.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let version = self.count;
        list(&self.receive(|it| it["params"]["version"] == version)["params"]["diagnostics"])
    }

    /// The codes of the diagnostics of `text`.
    pub fn check(&mut self, name: &str, text: &str) -> Vec<String> {
        self.write(name, text);
        strings(&self.diagnostics(), "code")
    }

    /// The result of `textDocument/METHOD` at the cursor of `a.ma`.
    #[track_caller]
    pub fn question(&mut self, method: &str, marked: &str) -> Value {
        let params = self.write("a.ma", marked);
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// The text of a file after the part of a workspace edit that is for it.
    pub fn edited(&self, name: &str, edit: &Value) -> String {
        let saved = || std::fs::read_to_string(self.folder.path().join(name)).unwrap();
        apply(
            &self.texts.get(name).cloned().unwrap_or_else(saved),
            &edit["changes"][self.uri(name)],
        )
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let header: Vec<String> =
        output.lines().map_while(Result::ok).take_while(|it| !it.is_empty()).collect();
    let length = header.first()?.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    serde_json::from_reader(output.take(length)).ok()
}

pub fn list(value: &Value) -> Vec<Value> {
    value.as_array().cloned().unwrap_or_default()
}

pub fn strings(values: &[Value], key: &str) -> Vec<String> {
    values.iter().map(|it| it[key].as_str().unwrap_or_default().to_owned()).collect()
}

/// The position at the end of `before`.
pub fn position(before: &str) -> Value {
    let last = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": last.encode_utf16().count() })
}

pub fn offset(text: &str, position: &Value) -> usize {
    let [line, units] = ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let before: Vec<u16> = text[start..].encode_utf16().take(units).collect();
    start + String::from_utf16(&before).unwrap().len()
}

pub fn apply(text: &str, edits: &Value) -> String {
    let mut result = text.to_owned();
    for edit in list(edits).iter().rev() {
        let [start, end] = ["start", "end"].map(|it| offset(text, &edit["range"][it]));
        result.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    result
}

pub fn path(uri: &Value) -> PathBuf {
    let encoded = uri.as_str().unwrap().strip_prefix("file://").unwrap();
    Path::new(&*percent_encoding::percent_decode_str(encoded).decode_utf8_lossy()).to_owned()
}
