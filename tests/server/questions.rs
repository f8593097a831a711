//! Hover, completion, symbols and formatting.

use crate::NATURALS;
use crate::client::{Client, apply, list, strings};

#[track_caller]
fn assert_hover(client: &mut Client, marked: &str, parts: &[&str]) {
    let hover = client.question("hover", marked);
    let text = hover["contents"]["value"].as_str().unwrap_or_default();
    assert!(parts.iter().all(|it| text.contains(it)), "{marked}\n{text}");
}

/// As `name : type`.
fn completions(client: &mut Client, marked: &str) -> Vec<String> {
    let items = list(&client.question("completion", marked));
    std::iter::zip(strings(&items, "label"), strings(&items, "detail"))
        .map(|(name, ty)| format!("{name} : {ty}"))
        .collect()
}

#[test]
fn hover_in_a_module() {
    let mut client = Client::new();
    for (text, parts) in [
        (
            "-- Doubles.\n-- Twice.\nlet double (n : Nat) = n + n\nlet a = dou‸ble 1",
            &["double : Nat -> Nat\n", "Doubles.\nTwice."][..],
        ),
        (
            "let a = ‸filter (\\ n -> n <= 1) [1]",
            &["(A -> Bool) -> List A -> List A\n", "List @i A -> List @i A"],
        ),
        ("fun f : {A : Set} -> A -> A { f @‸B x = x }", &["B : Set", "erased"]),
        ("fun f : {‸A : Set} -> A -> A { f x = x }", &["A : Set", "erased"]),
        ("fun F : {‸n : Nat} -> Set { F = Nat }", &["n : Nat", "kept"]),
        ("let a = map (\\ ‸b -> b) [true]", &["b : Bool", "kept"]),
        ("cofun s : Stream Nat { s = 1 ‸:: s }", &["next : A -> Stream A -> Stream A"]),
        ("let f (b : Bool) : List Nat = 1 :: ?re‸st", &["?rest : List Nat", "b : Bool"]),
        ("let a : Nat = 1‸2", &["12 : Nat"]),
    ] {
        assert_hover(&mut client, &format!("import Lib.Base\n{text}"), parts);
    }
    assert!(client.question("hover", "import Lib.Base\n‸\nlet a : Nat = 1").is_null());
}

#[test]
fn hover_and_completion_in_a_classic_file() {
    let mut client = Client::new();
    for (text, parts) in [
        ("-- The first.\nlet one = add zero zero\nlet a = ‸one", &["one : Nat", "The first."][..]),
        ("fun id : [A : Set] -> A -> A { id ‸B x = x }", &["B : Set", "erased"]),
        ("fun id : [A : Set] -> A -> A { id B x = oops ‸x }", &["x : B", "kept"]),
        ("let f (n : Nat) : Nat = add n ‸?", &["? : Nat", "n : Nat"]),
    ] {
        assert_hover(&mut client, &format!("{NATURALS}{text}"), parts);
    }
    for body in ["‸", "ad‸ }", "add (‸"] {
        let found = completions(
            &mut client,
            &format!("{NATURALS}fun f : Nat -> Nat {{ f (succ k) = {body}"),
        );
        assert_eq!(found[..3], ["k : Nat", "Nat : Set", "add : Nat -> Nat -> Nat"], "{body}");
    }
}

#[test]
fn std_has_comments_and_qualified_names() {
    let mut client = Client::new();
    assert_hover(
        &mut client,
        "import Std\nlet a = ‸length [1]",
        &["List A -> Nat", "The number of elements."],
    );
    assert_hover(&mut client, "import Std\nlet f (n : Int) = -‸n", &["n : Int"]);
    assert!(completions(&mut client, "import Std.‸").contains(&"Map : module".into()));
    let found = completions(&mut client, "import Std\nlet a = Stream.‸");
    assert!(
        found.iter().any(|it| it.starts_with("iterate : "))
            && !found.iter().any(|it| it.starts_with("words"))
    );
}

#[test]
fn hover_survives_errors() {
    let mut client = Client::new();
    for (text, wanted) in [
        ("let bad : Bool = zero\nlet a = ‸add", "add : Nat -> Nat -> Nat"),
        ("let bad : Bool = zero\nlet a = ‸bad", "bad : Bool"),
        (
            "fun f : List Nat -> Nat { f (x :: xs) = add nonsense (let y = xs in nth ‸y) }",
            "y : List Nat",
        ),
        ("fun f : List Nat -> Nat { f (x :: xs) = x %% ‸xs }", "xs : List Nat"),
        ("fun f : List Nat -> Nat { f (x :: ‸xs) = (add x \nlet b = 1", "xs : List Nat"),
        ("fun f : Nat -> Nat\n{ f zero = 1\n  f (succ ‸n) = n\n}", "n : Nat"),
        ("fun f : Nat -> Bool -> Nat { f zero ‸b = 1; f (succ", "b : Bool"),
        ("let a : Nat = \nlet b (n : Nat) = n\nlet c = ‸b", "b : Nat -> Nat"),
        ("import Nowhere\nlet a = ‸add", "add : Nat -> Nat -> Nat"),
    ] {
        assert_hover(&mut client, &format!("import Lib.Base\n{text}"), &[wanted]);
    }
}

#[test]
fn completion_has_what_is_in_scope_and_no_more() {
    let mut client = Client::new();
    let found = completions(
        &mut client,
        "import Lib.Base\nlet early : Nat = 1\nlet f (a : Nat) = \\ b -> add b ‸ \nlet late : Nat = 2",
    );
    assert_eq!(found[..3], ["b : Nat", "a : Nat", "Bool : Set"]);
    assert!(
        found.contains(&"early : Nat".into()) && found.contains(&"leq : Nat -> Nat -> Bool".into())
    );
    assert!(
        !found.iter().any(|it| ["late ", "secret ", "f "].iter().any(|name| it.starts_with(name)))
    );
    assert!(completions(&mut client, "import Lib.Base\n-- a‸").is_empty());
}

#[test]
fn completion_in_half_typed_text() {
    let mut client = Client::new();
    for body in [
        "‸",
        "‸ }",
        "ad‸",
        "add (x + ‸",
        "if leq x 1 then ‸",
        "case x { zero -> ‸\nlet b = 1",
        "let y = ‸",
        "[x, ‸ ; f [] = 0 }",
    ] {
        let found = completions(
            &mut client,
            &format!("import Lib.Base\nfun f : List Nat -> Nat {{ f (x :: xs) = {body}"),
        );
        assert_eq!(found[..2], ["xs : List Nat", "x : Nat"], "{body}");
    }
    let found = completions(&mut client, "import Lib.Base as B\nlet a = B.‸\nlet b = 1");
    assert!(
        found.iter().any(|it| it.starts_with("add : "))
            && !found.iter().any(|it| it.starts_with("B :"))
    );
    assert_eq!(
        completions(&mut client, "import Lib.Base\nlet a = Bool.t‸"),
        ["false : Bool", "true : Bool"]
    );
}

#[test]
fn completion_at_the_end_of_an_unfinished_block_or_signature() {
    let mut client = Client::new();
    for text in [
        "let main : IO Unit = do { line <- readAll; x <- li‸ }",
        "let main : IO Unit = do { line <- readAll; let w = li‸ }",
        "let main : IO Unit = do { line <- readAll; ‸ }",
        "let main : IO Unit = do { line <- readAll; ‸",
        "fun f : (line : String) -> Id li‸",
        "let f (line : String) : Nat = case li‸",
    ] {
        let found = completions(&mut client, &format!("import Std\n{text}"));
        assert!(
            ["line : String", "line : List Char"].contains(&&*found[0]),
            "{text}\n{}",
            found[0]
        );
    }
    assert!(completions(&mut client, "import Std\nlet a = \"li‸\"").is_empty());
    assert_hover(&mut client, "import Std\nlet a = Ma‸p.size", &["module Std.Map"]);
}

#[test]
fn symbols_nest() {
    let symbols = list(
        &Client::new().question("documentSymbol", &format!("{NATURALS}let unfinished : Nat = (")),
    );
    assert_eq!(strings(&symbols, "name"), ["Nat", "add", "unfinished"]);
    assert_eq!(strings(&list(&symbols[0]["children"]), "name"), ["zero", "succ"]);
    assert_eq!(symbols[1]["detail"], "Nat -> Nat -> Nat");
}

#[test]
fn formatting_keeps_the_line_ends_and_what_does_not_parse() {
    let mut client = Client::new();
    let text = "\u{FEFF}let  id[A:Set](x:A):A=x -- é\r\n";
    let tidy = apply(text, &client.question("formatting", text));
    assert_eq!(tidy, "\u{FEFF}let id [A : Set] (x : A) : A = x -- é\r\n");
    assert_eq!(client.question("formatting", &tidy), serde_json::json!([]));
    assert!(client.question("formatting", "let  a = (").is_null());
}
