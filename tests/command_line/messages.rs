//! The formats of diagnostics.

use serde_json::{Value, json};

use crate::assert_holds;
use crate::folder::Folder;

const MISSPELT: &str = "data Bool { yes; no }\nlet é : Bool = yess\n";

#[test]
fn short_is_one_line() {
    let folder = Folder::with("a.ma", MISSPELT);
    let outcome = folder.compile(&["--message-format=short", "a.ma"]).expect_status(1);
    assert_eq!(outcome.stderr, "error: a.ma:2:16: unknown name `yess`\n");
}

#[test]
fn json_is_one_object_a_line() {
    let name = "a\"\\\n.ma";
    let folder = Folder::with(name, MISSPELT);
    let outcome = folder.compile(&["--message-format=json", name]).expect_status(1);
    assert_eq!(outcome.stderr.lines().count(), 1);
    let message: Value = serde_json::from_str(&outcome.stderr).unwrap();
    assert_eq!(message["level"], "error");
    assert_eq!(message["children"], json!([{ "level": "help", "message": "did you mean `yes`?" }]));
    let span = json!({
        "file_name": name, "is_primary": true, "label": "not in scope",
        "line_start": 2, "column_start": 16, "line_end": 2, "column_end": 20,
    });
    assert_eq!(message["spans"], json!([span]));

    let outcome = folder.compile(&["--message-format=json", "missing.ma"]).expect_status(2);
    assert_eq!(serde_json::from_str::<Value>(&outcome.stderr).unwrap()["spans"], json!([]));
}

#[test]
fn colour_off_a_terminal_must_be_asked_for() {
    let folder = Folder::with("a.ma", format!("{MISSPELT} \x1B[2J"));
    assert!(!folder.compile(&["a.ma"]).expect_status(1).stderr.contains('\x1B'));
    assert!(folder.compile(&["--color=always", "a.ma"]).stderr.starts_with('\x1B'));
}

#[test]
fn a_label_may_be_in_another_file() {
    let folder = Folder::with("a.ma", "data A {}");
    folder.write("b.ma", "\ndata A {}");
    let messages = folder.compile(&["a.ma", "b.ma"]).expect_status(1).stderr;
    assert_holds(&messages, "--> b.ma:2:6");
    assert_holds(&messages, "::: a.ma:1:6");
}

#[test]
fn a_long_line_is_shown_through_a_window() {
    let padding = format!("{{- {} -}}", "é".repeat(500_000));
    let folder = Folder::with("a.ma", format!("{padding} let a : Set = Missing {padding}"));
    let messages = folder.compile(&["a.ma"]).expect_status(1).stderr;
    assert_holds(&messages, "--> a.ma:1:500022");
    assert_holds(&messages, "let a : Set = Missing");
    assert!(messages.len() < 1000, "{messages}");
}

#[test]
fn a_long_name_is_abridged() {
    let folder = Folder::with("a.ma", format!("let a : Set = {}", "x".repeat(1_000_000)));
    assert!(folder.compile(&["a.ma"]).expect_status(1).stderr.len() < 5000);
}

#[test]
fn only_the_first_hundred_errors_are_shown() {
    let source: String = (0..250).map(|n| format!("let a{n} : Set = b{n}\n")).collect();
    let outcome = Folder::with("a.ma", source).compile(&["--message-format=short", "a.ma"]);
    assert_eq!(outcome.stderr.lines().count(), 101);
    assert!(outcome.stderr.ends_with("note: only the first 100 of 250 errors are shown\n"));
}
