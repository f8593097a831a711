//! Diagnostics of unsaved text, and across imports.

use serde_json::json;

use crate::NATURALS;
use crate::client::{Client, strings};

const NONE: [&str; 0] = [];

#[test]
fn columns_are_in_utf_16_whatever_the_line_ends() {
    let mut client = Client::new();
    for (mark, end) in [("", "\n"), ("\u{FEFF}", "\r\n"), ("", "\r")] {
        client.write(
            "a b.ma",
            &format!("{mark}import Lib.Base -- é{end}let b : Bool = {{- 😀 -}} zero{end}"),
        );
        let [found] = &client.diagnostics()[..] else { panic!() };
        assert_eq!(
            found["range"],
            json!({ "start": { "line": 1, "character": 24 }, "end": { "line": 1, "character": 28 } })
        );
        assert_eq!(found["code"], "type-mismatch");
    }
}

#[test]
fn a_hole_shows_its_goal_and_context() {
    let mut client = Client::new();
    client.write("a.ma", "import Lib.Base\nlet f (xs : List Nat) : Bool = ?");
    assert_eq!(
        strings(&client.diagnostics(), "message"),
        ["the hole `?` is not filled\nexpected `Bool`\nxs : List Nat"]
    );
}

#[test]
fn checking_goes_on_past_a_syntax_error_and_adds_no_echo() {
    let text =
        "import Lib.Base\nfun f : Nat -> { f n = n }\nlet a : Nat = f 1\nlet b : Bool = zero";
    assert_eq!(Client::new().check("a.ma", text), ["unexpected-token", "type-mismatch"]);
}

#[test]
fn a_change_reaches_the_declarations_after_it() {
    let mut client = Client::new();
    let text = |value| {
        format!(
            "import Lib.Base\nlet p : Nat & Nat = (1, 2)\nlet n : Nat = {value}\nlet same : Id n 2 = refl"
        )
    };
    assert_eq!(client.check("a.ma", &text(2)), NONE);
    assert_eq!(client.check("a.ma", &text(3)), ["type-mismatch"]);
    assert_eq!(client.check("a.ma", &text(2)), NONE);
    assert_eq!(client.check("a.ma", NATURALS), NONE);
    assert_eq!(client.check("a.ma", ""), NONE);
}

#[test]
fn the_type_of_main_is_judged_again_when_something_in_it_changes() {
    let mut client = Client::new();
    let text = |ty| {
        format!(
            "import Std\nlet first = 1\nlet Result : Set = {ty}\nlet main (r : Result) : Result = r"
        )
    };
    assert_eq!(client.check("a.ma", &text("Nat")), NONE);
    assert_eq!(client.check("a.ma", &text("IO Unit")), ["program-with-parameters"]);
    assert_eq!(client.check("a.ma", &text("Bool")), NONE);
}

#[test]
fn importers_follow_an_unsaved_import() {
    let mut client = Client::new();
    client.save("Deep/Inner.ma", "module Deep.Inner\nimport Lib.Base public\nlet n : Nat = 1");
    client.save("Deep/Outer.ma", "module Deep.Outer\nimport Deep.Inner public");
    assert_eq!(client.check("a.ma", "import Deep.Outer\nlet m : Nat = n"), NONE);
    assert_eq!(
        client.check(
            "Deep/Inner.ma",
            "module Deep.Inner\nimport Lib.Base public\nlet n : Bool = true"
        ),
        NONE
    );
    assert_eq!(strings(&client.next_diagnostics("a.ma"), "code"), ["type-mismatch"]);
    client.tell(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("Deep/Inner.ma") } }),
    );
    assert!(client.next_diagnostics("a.ma").is_empty());
    assert_eq!(client.check("Deep/Outer.ma", "module Deep.Outer\nimport Deep.Inner public"), NONE);
}

#[test]
fn an_error_in_a_closed_import_shows_in_both_files_until_it_is_mended() {
    let mut client = Client::new();
    assert_eq!(
        client.check("a.ma", "import Lib.Base\nimport B\nlet m : Nat = n"),
        ["module-not-found"]
    );
    let changed = json!({ "changes": [{ "uri": client.uri("B.ma"), "type": 2 }] });
    client.save("B.ma", "module B\nimport Lib.Base\nlet n : Nat = true");
    client.tell("workspace/didChangeWatchedFiles", changed.clone());
    let [at_import] = &client.next_diagnostics("a.ma")[..] else { panic!() };
    assert_eq!(at_import["range"]["start"], json!({ "line": 1, "character": 7 }));
    assert_eq!(strings(&client.next_diagnostics("B.ma"), "code"), ["type-mismatch"]);
    client.save("B.ma", "module B\nimport Lib.Base\nlet n : Nat = 1");
    client.tell("workspace/didChangeWatchedFiles", changed);
    assert!(
        client.next_diagnostics("a.ma").is_empty() && client.next_diagnostics("B.ma").is_empty()
    );
}

#[test]
fn the_flags_of_checking_apply() {
    let text = "fun f : Bool -> Bool { f true = false }";
    let mut client = Client::start(&["--prelude", "--safe"]);
    client.write("a.ma", text);
    let [found] = &client.diagnostics()[..] else { panic!() };
    assert_eq!((&found["code"], &found["severity"]), (&json!("missing-clause"), &json!(1)));
    assert_eq!(client.check("a.ma", "import Lib.Base"), NONE);
}
