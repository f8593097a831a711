//! What the checker records for an editor.

use std::rc::Rc;
use std::sync::atomic::Ordering;

use crate::budget::LIVE_VALUES;
use crate::editor::index::{Index, Probe};
use crate::source::{Sources, Span};
use crate::{Request, syntax, with_deep_stack};

const TYPES: &str = "
data Nat { zero; succ (n : Nat) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Vec : Nat -> Set { nil : Vec zero; cons [m : Nat] (x : Nat) (xs : Vec m) : Vec (succ m) }
sized data Count : Size -> Set { none [i : Size] : Count $i; more [j : Size] (c : Count j) : Count $j }
sized codata Stream : Size -> Set { next [i : Size] (head : Nat) (tail : Stream i) : Stream $i } fields head, tail
";

struct Checked {
    text: String,
    index: Index,
    codes: Vec<&'static str>,
}

fn check_with(text: &str, request: &Request) -> Checked {
    let (mut sources, text) = (Sources::default(), format!("{TYPES}{text}"));
    let span = Span { file: sources.add("test.ma", text.clone()), start: 0, end: u32::MAX };
    let names = [("i".to_owned(), 2), ("n".to_owned(), 2)].into_iter().collect();
    let mut index =
        Index { probe: Some(Probe { span, names, ..Probe::default() }), ..Index::default() };
    let sources = Rc::new(sources);
    let decls = syntax::Declarations::new(&sources);
    let (_, messages) =
        with_deep_stack(|| super::program(sources.clone(), decls, request, true, Some(&mut index)));
    Checked { text, index, codes: messages.iter().map(|it| it.code).collect() }
}

fn check(text: &str) -> Checked {
    check_with(text, &Request::default())
}

impl Checked {
    /// The last occurrence of `context`, cut to its first word.
    fn at(&self, context: &str) -> Span {
        let start = self.text.rfind(context).unwrap() as u32;
        let length = context.find(|it: char| !it.is_alphanumeric()).unwrap_or(context.len());
        Span { start, end: start + length as u32, ..self.index.probe.as_ref().unwrap().span }
    }

    fn splits(&self, context: &str) -> Vec<Vec<&str>> {
        let cases = &self.index.probe.as_ref().unwrap().splits[&self.at(context)];
        cases.iter().map(|case| case.iter().map(|it| &*it.pattern).collect()).collect()
    }
}

#[test]
fn names_have_types_even_after_an_error() {
    let it = check(
        "fun f : [i : Size] -> Count i -> Nat
         { f i (more (i > k) rest) = case f k rest { zero -> refl; (succ p) -> ?goal } }",
    );
    assert_eq!(it.codes, ["type-mismatch", "hole", "missing-clause"]);
    let ty = |context| &*it.index.types[&it.at(context)].ty;
    assert_eq!([ty("k) "), ty("rest)"), ty("p)")], ["< i", "Count k", "Nat"]);
    assert_eq!(
        [ty("f :"), ty("succ (n"), ty("tail\n")],
        ["[i : Size] -> Count i -> Nat", "(n : Nat) -> Nat", "Stream i"]
    );
    assert_eq!(it.index.choices[&it.at("more (i")], it.at("more [j"));
    let goal = it.index.holes.values().next().unwrap();
    assert_eq!(goal.ty, "Nat");
    assert_eq!(
        goal.variables,
        ["i : Size (erased)", "k : < i (erased)", "rest : Count k", "p : Nat"]
    );
}

#[test]
fn a_split_refines_indices_and_sizes() {
    let it = check(
        "fun f : [i : Size] -> (n : Nat) -> Vec n -> Count i -> Stream $i -> Vec zero -> Nat
         { f i n v count s w = ? }",
    );
    assert_eq!(it.splits("v count"), [vec!["nil", ".(zero)"], vec!["(cons m x xs)", ".(succ m)"]]);
    assert_eq!(it.splits("count"), [["(none (i > i1))"], ["(more (i > j) c)"]]);
    assert_eq!(it.splits("s w"), [["(next .i head tail)"]]);
    assert_eq!(it.splits("w ="), [["nil"]]);
}

#[test]
fn missing_clauses_can_be_pasted() {
    for (start, count) in [
        ("fun f : [n : Nat] -> Vec n -> Vec n -> Nat { f .zero nil w = 0", 1),
        ("fun f : {n : Nat} -> Vec n -> Nat & Nat -> Nat { f nil (zero, b) = 0", 2),
        ("fun f : [i : Size] -> Count i -> Nat { f i (more _ (none _)) = 0", 2),
        (
            "data Fin (n : Nat) { first : Fin (succ m); later (k : Fin m) : Fin (succ m) }
             fun f : [n : Nat] -> Fin n -> Nat { f (.succ m) first = 0",
            1,
        ),
        ("cofun f : [i : Size] -> Nat -> Stream i { f ($ i) zero .head = 0", 2),
    ] {
        let it = check(&format!("{start} }}"));
        let missing = &it.index.probe.as_ref().unwrap().missing[&it.at("f :")];
        assert_eq!(missing.len(), count, "{missing:?}");
        let clauses: String = missing.iter().map(|it| format!("; {it} = ?")).collect();
        assert_eq!(check(&format!("{start}{clauses} }}")).codes, vec!["hole"; count], "{clauses}");
    }
}

#[test]
fn a_stream_that_refers_to_itself_is_freed() {
    let before = LIVE_VALUES.get();
    let it = check(
        "cofun ones : [i : Size] -> Stream i { ones ($ i) = next i 1 (ones i) }
         let third : Id Nat (ones # .tail .tail .head) 1 = refl",
    );
    assert_eq!((it.codes.len(), LIVE_VALUES.get()), (0, before));
}

#[test]
fn an_interrupt_ends_checking() {
    let request = Request::default();
    request.interrupt.store(true, Ordering::Relaxed);
    assert_eq!(check_with("", &request).codes[0], "out-of-steps");
}
