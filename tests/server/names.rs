//! Definitions, references and renaming.

use serde_json::{Value, json};

use crate::NATURALS;
use crate::client::{Client, list, offset, path};

/// The line of a definition, from its name on.
fn definition(client: &mut Client, marked: &str) -> String {
    let location = client.question("definition", marked);
    let text = match location["uri"] == client.uri("a.ma") {
        true => marked.replace('‸', ""),
        false => std::fs::read_to_string(path(&location["uri"])).unwrap(),
    };
    text[offset(&text, &location["range"]["start"])..].lines().next().unwrap().to_owned()
}

fn rename(client: &mut Client, marked: &str, new: &str) -> Value {
    let mut params = client.write("a.ma", marked);
    params["newName"] = json!(new);
    client.request("textDocument/rename", params)
}

#[test]
fn definitions() {
    let mut client = Client::new();
    for (text, start) in [
        ("let f (x : Nat) = \\ x -> ‸x", "x -> x"),
        ("let add = ‸add", "add : Nat -> Nat -> Nat {"),
        ("let add : Nat = 1\nlet b = Lib.Base.a‸dd", "add : Nat -> Nat -> Nat {"),
        ("let a = 1 ‸+ 2", "add : Nat"),
        ("data Two { true; other }\nlet a : Bool = ‸true", "true }"),
        ("data Two { true; other }\nlet a : Two = ‸true", "true; other }"),
        ("mutual { fun f : Nat { f = ‸g } fun g : Nat { g = 1 } }", "g : Nat"),
        ("let a = Ma‸ybe.nothing", "Maybe (A : Set)"),
    ] {
        let found = definition(&mut client, &format!("import Lib.Base\n{text}"));
        assert!(found.starts_with(start), "{text}\n{found}");
    }
    assert_eq!(definition(&mut client, "import Lib.‸Base"), "Lib.Base");
    assert!(
        definition(&mut client, &format!("{NATURALS}let a : Nat = ‸add zero zero"))
            .starts_with("add : Nat")
    );
}

#[test]
fn a_definition_in_a_built_in_file_can_be_opened_but_not_renamed() {
    let mut client = Client::start(&["--prelude"]);
    for text in ["let a : Bo‸ol = true", "import Std\nlet a : Bo‸ol = true"] {
        assert!(definition(&mut client, text).starts_with("Bool"));
        assert!(
            rename(&mut client, text, "Truth")["error"]["message"]
                .as_str()
                .unwrap()
                .contains("built-in")
        );
    }
    let uri = client.question("definition", "import Std\nlet a = ‸words")["uri"].take();
    let text = std::fs::read_to_string(path(&uri)).unwrap();
    let opened = json!({ "uri": uri, "languageId": "miniagda", "version": 0, "text": text });
    client.tell("textDocument/didOpen", json!({ "textDocument": opened }));
    assert_eq!(client.receive(|it| it["params"]["uri"] == uri)["params"]["diagnostics"], json!([]));
}

#[test]
fn renaming_within_a_file() {
    let mut client = Client::new();
    for (text, new, wanted) in [
        (
            "import Lib.Base let f (‸x : Nat) = x + (\\ x -> x) x",
            "é",
            "import Lib.Base let f (é : Nat) = é + (\\ x -> x) é",
        ),
        (
            "module M data ‸T { c } let a : M.T = T.c",
            "U",
            "module M data U { c } let a : M.U = U.c",
        ),
        (
            "module M data T { c } data U { ‸c } fun f : T -> U { f c = c }",
            "d",
            "module M data T { c } data U { d } fun f : T -> U { f c = d }",
        ),
        (
            "module M data T { c (p : T) } fields p let f (t : T) = ‸p (t .p)",
            "q",
            "module M data T { c (q : T) } fields q let f (t : T) = q (t .q)",
        ),
        (
            "module M fun ‸f : Set 1 { f = oops f } infix 1 % = f",
            "g",
            "module M fun g : Set 1 { g = oops g } infix 1 % = g",
        ),
        (
            "data Same (A : Set) (a, b : A) { same : Same A x ‸x }",
            "y",
            "data Same (A : Set) (a, b : A) { same : Same A y y }",
        ),
        (
            "fun f : (A : Set) -> A -> A { f A ‸x = let y = x in y }",
            "z",
            "fun f : (A : Set) -> A -> A { f A z = let y = z in y }",
        ),
    ] {
        let response = rename(&mut client, text, new);
        assert_eq!(client.edited("a.ma", &response["result"]), wanted, "{response}");
    }
}

#[test]
fn renaming_refuses_what_would_change_the_meaning() {
    let mut client = Client::new();
    for (text, new) in [
        ("let f (‸x, y : Nat) = x + y", "y"),
        ("let f (‸x : Nat) = add x x", "add"),
        ("fun f : Nat -> Nat { f ‸n = 1 }", "zero"),
        ("let ‸one : Nat = 1 let f (n : Nat) = n + one", "n"),
        ("let ‸one : Nat = 1 let two : Nat = 2", "two"),
        ("data T { ‸c } fun f : Nat -> Nat { f n = n }", "n"),
        ("let ‸one : Nat = 1", "case"),
        ("let ‸one : Nat = 1", "two words"),
        ("let ‸one : Nat = 1", ""),
    ] {
        let response = rename(&mut client, &format!("import Lib.Base\n{text}"), new);
        assert_eq!(response["error"]["code"], -32803, "{text}\n{response}");
    }
}

#[test]
fn references_and_renaming_reach_files_that_are_not_open() {
    let mut client = Client::new();
    client.save("Data/Unit.ma", "module Data.Unit\r\ndata Unit { unit }\r\nlet it : Unit = unit");
    client.save("b.ma", "import Data.Unit as U (it)\nlet other = U.it");
    client.save("c.ma", "module C\ndata T { it }");
    let text = "import Data.Unit\nlet a = ‸it";
    assert_eq!(list(&client.question("references", text)).len(), 4);
    let edit = &rename(&mut client, text, "only")["result"];
    assert_eq!(client.edited("a.ma", edit), "import Data.Unit\nlet a = only");
    assert_eq!(client.edited("b.ma", edit), "import Data.Unit as U (only)\nlet other = U.only");
    assert!(client.edited("Data/Unit.ma", edit).ends_with("\r\nlet only : Unit = unit"));
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);

    client.save("d.ma", "import Data.Unit\nimport Lib.Base\nlet two = add 1 1");
    assert!(
        rename(&mut client, text, "add")["error"]["message"]
            .as_str()
            .unwrap()
            .contains("several imports")
    );
}
