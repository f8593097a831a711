//! How far `--verify` reaches, and what it says about that.

use crate::assert_holds;
use crate::folder::Folder;

fn report(source: &str, flags: &str, status: i32) -> String {
    let outcome =
        Folder::with("a.ma", source).shell(&format!("$0 --prelude --verify {flags} a.ma"));
    assert_eq!(outcome.status, Some(status), "{source}\n{}{}", outcome.stdout, outcome.stderr);
    outcome.stdout
}

#[test]
fn a_leak_at_one_numeral_is_found() {
    let clause = |ty, pattern| {
        format!(
            "trustme fun leak : [n : Nat] -> {ty} -> Nat {{ leak n {pattern} = n; leak n _ = 0 }}"
        )
    };
    let test = |test| format!("trustme let leak [n : Nat] (m : Nat) : Nat = case {test}");
    let elsewhere = "let limit : Nat = 123456789012345678901234567890\n".to_owned();
    for (source, shown) in [
        (clause("Nat", "70000"), " 70000\n"),
        (clause("Nat", "(succ (succ (succ 70000)))"), " 70003\n"),
        (clause("Nat & Nat", "(500, 600)"), " (500, 600)\n"),
        (clause("List Nat", "(cons 900 (cons 2 (cons 800 nil)))"), "(cons 800 nil)))\n"),
        (test("m { 4294967000 -> n; _ -> 0 }"), " 4294967000\n"),
        (test("add 1 m { 4000 -> n; _ -> 0 }"), " 3999\n"),
        (test("m { 18446744073709551616 -> n; _ -> 0 }"), " 18446744073709551616\n"),
        (
            "trustme let leak [n : Nat] (m : Maybe Nat) : Nat =
               case m { nothing -> 0; (just x) -> if Nat (equal x 987654321) n 0 }"
                .to_owned(),
            " (just 987654321)\n",
        ),
        (elsewhere + &test("equal m limit { true -> n; false -> 0 }"), "901234567890\n"),
    ] {
        let report = report(&source, "", 1);
        assert!(report.starts_with("found a difference"), "{report}");
        assert_holds(&report, shown);
    }
}

#[test]
fn later_stages_are_compared_where_the_reference_cannot_finish() {
    for source in [
        "let main (n : Nat) : Nat = mod (mul (add n 9223372036854775807) 6364136223846793005) 11",
        "eval let main : Nat = mul 99999999999 99999999999",
    ] {
        let report = report(source, "--steps 20000", 0);
        assert!(report.starts_with("compared 1 definition on"), "{report}");
        for part in ["no difference", "could not finish", "from the optimised IR", "all of main"] {
            assert_holds(&report, part);
        }
        assert!(!report.contains("ran the whole program 0"), "{report}");
    }
}

#[test]
fn comparing_nothing_is_inconclusive() {
    let endless = "trustme fun spin : Nat -> Nat { spin n = spin (succ n) }";
    for source in ["", "let Number : Set = Nat", "fun axiom : Nat {}", endless] {
        let report = report(source, "--steps 5000", 0);
        assert!(
            report.starts_with("compared 0 definitions on 0 inputs: inconclusive\n"),
            "{report}"
        );
    }
}

#[test]
fn only_the_definitions_with_a_prefix_are_compared() {
    let source = "trustme let leak [n : Nat] (m : Nat) : Nat = n
                  let double (n : Nat) : Nat = add n n  let doubt (n : Nat) : Nat = n";
    for (prefix, status, start) in [
        ("dou", 0, "compared 2 definitions on"),
        ("leak", 1, "found a difference"),
        ("absent", 0, "compared 0 definitions on 0 inputs: inconclusive"),
    ] {
        let report = report(source, &format!("--only {prefix}"), status);
        assert!(report.starts_with(start), "{report}");
    }
}
