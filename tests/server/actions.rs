//! Code actions. Each result is also checked, and may have no error but its holes.

use crate::client::{Client, list, strings};

const VECTORS: &str = "import Lib.Base
data Vec (A : Set) : Nat -> Set { end : Vec A 0; more {n : Nat} (a : A) (rest : Vec A n) : Vec A (succ n) }
data Fin : Nat -> Set { first {n : Nat} : Fin (succ n); later {n : Nat} (i : Fin n) : Fin (succ n) }
";

#[track_caller]
fn assert_action(client: &mut Client, prefix: &str, title: &str, marked: &str, wanted: &str) {
    let actions = list(&client.question("codeAction", &format!("{prefix}{marked}")));
    let titles = strings(&actions, "title");
    let found = titles.iter().position(|it| it.starts_with(title));
    let text = client
        .edited("a.ma", &actions[found.unwrap_or_else(|| panic!("{marked}\n{titles:?}"))]["edit"]);
    assert_eq!(&text[prefix.len()..], wanted);
    let codes = client.check("a.ma", &text);
    assert!(codes.iter().all(|it| it == "hole"), "{wanted}\n{codes:?}");
}

#[test]
fn splitting_in_a_module() {
    let mut client = Client::new();
    for (title, marked, wanted) in [
        (
            "Split `xs`",
            "fun f : List Nat -> Nat { f ‸xs = ? }",
            "fun f : List Nat -> Nat { f nil = ?; f (x :: xs) = ? }",
        ),
        (
            "Split `b`",
            "fun f : Nat -> Bool -> Nat\r\n{ f n b = n + ‸?\r\n}",
            "fun f : Nat -> Bool -> Nat\r\n{ f n false = n + ?\r\n; f n true = n + ?\r\n}",
        ),
        (
            "Split `n`",
            "fun f : Nat -> Nat { f ‸n = n }",
            "fun f : Nat -> Nat { f n@zero = n; f n@(succ n1) = n }",
        ),
        (
            "Split `v`",
            "fun f : {n : Nat} -> Vec Nat (succ n) -> Nat { f v = ?‸ }",
            "fun f : {n : Nat} -> Vec Nat (succ n) -> Nat { f (more a rest) = ? }",
        ),
        ("Split `i`", "fun f : Fin 0 -> Nat { f ‸i = ? }", "fun f : Fin 0 -> Nat { f () }"),
        (
            "Split `p`",
            "fun f : Nat & Bool -> Nat { f ‸p = ? }",
            "fun f : Nat & Bool -> Nat { f (first1, second) = ? }",
        ),
        (
            "Split `m`",
            "let f (‸m : Maybe Nat) : Nat = succ ?",
            "let f (m : Maybe Nat) : Nat = succ (case m { nothing -> ?; just a -> ? })",
        ),
        (
            "Split `b`",
            "let f (m : Maybe Bool) : Nat = case m { nothing -> 0; just ‸b -> 1 }",
            "let f (m : Maybe Bool) : Nat = case m { nothing -> 0; just false -> 1; just true -> 1 }",
        ),
    ] {
        let prefix =
            if marked.contains('\r') { VECTORS.replace('\n', "\r\n") } else { VECTORS.into() };
        assert_action(&mut client, &prefix, title, marked, wanted);
    }
}

#[test]
fn missing_clauses_in_a_module() {
    let mut client = Client::new();
    for (marked, added) in [
        (
            "fun ‸f : Bool -> Maybe Nat -> Nat { f true (just 0) = ?| }",
            "; f false x = ?; f true nothing = ?; f true (just (succ n)) = ?",
        ),
        (
            "fun ‸f : {n : Nat} -> Vec Nat n -> Fin n -> Nat\n{ f (more a rest) first = a|\n}",
            "\n; f (more a rest) (later i) = ?",
        ),
        ("fun ‸f : (n : Nat) -> Nat {|}", " f n = ? "),
        ("let f (n : Nat) : Nat = ‸case n { zero -> 0| }", "; succ n1 -> ?"),
    ] {
        let wanted = marked.replace('‸', "").replace('|', added);
        assert_action(&mut client, VECTORS, "Add the missing", &marked.replace('|', ""), &wanted);
    }
    let whole = format!("{VECTORS}fun ‸f : Vec Nat 1 -> Nat {{ f (more a rest) = ? }}");
    assert_eq!(list(&client.question("codeAction", &whole)).len(), 0);
}

const CLASSIC: &str = "data Nat : Set { zero : Nat; succ (n : Nat) : Nat }
data Vec : Nat -> Set { end : Vec zero; more [m : Nat] (a : Nat) (rest : Vec m) : Vec (succ m) }
sized data Height : Size -> Set { low [i : Size] : Height $i; up [i : Size] (h : Height i) : Height $i }
";

#[test]
fn actions_in_a_classic_file() {
    let mut client = Client::new();
    for (title, marked, wanted) in [
        (
            "Split `n`",
            "fun f : Nat -> Nat { f ‸n = n }",
            "fun f : Nat -> Nat { f zero = zero; f (succ n1) = (succ n1) }",
        ),
        (
            "Split `v`",
            "fun f : (n : Nat) -> Vec n -> Nat { f n v = ‸? }",
            "fun f : (n : Nat) -> Vec n -> Nat { f .(zero) end = ?; f .(succ m) (more m a rest) = ? }",
        ),
        (
            "Split `h`",
            "fun f : [i : Size] -> Height i -> Nat { f i ‸h = ? }",
            "fun f : [i : Size] -> Height i -> Nat { f i (low (i > i1)) = ?; f i (up (i > i1) h) = ? }",
        ),
        (
            "Split `k`",
            "let f (k : Nat) : Nat = ‸?",
            "let f (k : Nat) : Nat = case k { zero -> ?; (succ n) -> ? }",
        ),
        (
            "Add the missing",
            "fun ‸f : Nat -> Nat { f zero = ? }",
            "fun f : Nat -> Nat { f zero = ?; f (succ n) = ? }",
        ),
        ("Replace", "let a : Nat = ze‸or", "let a : Nat = zero"),
    ] {
        assert_action(&mut client, CLASSIC, title, marked, wanted);
    }
}

#[test]
fn a_split_adds_no_error_and_no_clause_that_is_covered() {
    let mut client = Client::new();
    for (prefix, clauses, wanted) in [
        (VECTORS, "{ f 0 = 1; f ‸n = ? }", "{ f 0 = 1; f (succ n) = ? }"),
        (CLASSIC, "{ f zero = 1; f ‸n = ? }", "{ f zero = 1; f (succ n) = ? }"),
        (
            CLASSIC,
            "{ f zero = 1; f (succ ‸m) = f m }",
            "{ f zero = 1; f (succ m) = case m { zero -> f m; (succ n) -> f m } }",
        ),
    ] {
        assert_action(
            &mut client,
            &format!("{prefix}fun f : Nat -> Nat "),
            "Split",
            clauses,
            wanted,
        );
    }
    let erased = format!("{VECTORS}fun f : [n : Nat] -> Nat {{ f ‸n = ? }}");
    assert_eq!(list(&client.question("codeAction", &erased)).len(), 0);
}

#[test]
fn a_comment_stays_with_its_clause() {
    let mut client = Client::new();
    for (title, clauses, wanted) in [
        ("Add", "{ ‸f true = 1 -- c\n}", "{ f true = 1 -- c\n; f false = ?\n}"),
        ("Add", "{\n  ‸f true = 1; -- c\n}", "{\n  f true = 1; -- c\n  f false = ?;\n}"),
        ("Split", "{\n  f ‸b = 1 -- c\n}", "{\n  f false = 1; -- c\n  f true = 1\n}"),
    ] {
        assert_action(
            &mut client,
            &format!("{VECTORS}fun f : Bool -> Nat\n"),
            title,
            clauses,
            wanted,
        );
    }
}

#[test]
fn new_variables_of_a_classic_pattern_avoid_the_globals() {
    let prefix =
        format!("{CLASSIC}record P : Set {{ pair (a, b : Nat) }} fields a, b\nfun f : P -> Nat ");
    assert_action(&mut Client::new(), &prefix, "Split", "{ f ‸p = ? }", "{ f (pair a1 b1) = ? }");
}

#[test]
fn spelling() {
    let mut client = Client::new();
    assert_action(
        &mut client,
        "import Std\n",
        "Replace",
        "let f (m : Map Nat Nat) = Map.s‸ze m",
        "let f (m : Map Nat Nat) = Map.size m",
    );
    assert_action(
        &mut client,
        VECTORS,
        "Replace",
        "let f (count : Nat) : Nat = ‸cuont",
        "let f (count : Nat) : Nat = count",
    );
    assert_action(
        &mut client,
        VECTORS,
        "Replace",
        "let a : List Nat = app‸ned [] []",
        "let a : List Nat = append [] []",
    );
}
