//! Printed terms mean what they meant: they are checked again, and compared.

use std::rc::Rc;

use crate::core::{Binder, Body, FunctionId, Index, Mode, Program, Term};
use crate::source::Sources;
use crate::{Options, check, with_deep_stack};

const NAT: &str =
    "data Nat { zero; succ (n : Nat) } data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }";

fn checked(text: &str) -> Program {
    let mut sources = Sources::default();
    sources.add("test.ma", text.to_owned());
    let checked = check(Rc::new(sources), &Options::default());
    checked.program.unwrap_or_else(|| panic!("{text}\n{:?}", checked.diagnostics))
}

fn show(program: &Program, term: &Term) -> String {
    super::term(program, &[], &Rc::clone, term)
}

/// The type and the value of the last `let`.
fn last(program: &Program) -> (&Term, &Term) {
    let function = program.functions.last().unwrap();
    let Body::Term(value) = &function.body else { panic!("the last definition is no `let`") };
    (&function.ty, value)
}

/// The printed type of `f`, after checking that its type and value can be read back.
fn reprinted(declarations: &str) -> String {
    let program = checked(&format!("{NAT} {declarations}"));
    let (ty, value) = last(&program);
    let (ty, value) = (show(&program, ty), show(&program, value));
    checked(&format!(
        "{NAT} {declarations} let copy : {ty} = {value} let same : Id ({ty}) f copy = refl"
    ));
    ty
}

#[test]
fn a_binder_captures_no_variable_global_or_constructor() {
    let family = "fun F : (m, n : Nat) -> Id Nat n m {}";
    let ty = reprinted(&format!("{family} let f (n : Nat) = F n"));
    assert_eq!(ty, "(n : Nat) -> (n1 : Nat) -> Id Nat n1 n");
    let ty = reprinted(&format!("{family} let n : Nat = 1 let f = F n"));
    assert_eq!(ty, "(n1 : Nat) -> Id Nat n1 n");
    let ty = reprinted("fun F : (m, zero : Nat) -> Id Nat zero m {} let f = F zero");
    assert_eq!(ty, "(zero1 : Nat) -> Id Nat zero1 zero");
}

#[test]
fn a_listing_keeps_pattern_variables_apart_from_later_constructors() {
    let listing =
        checked(&format!("{NAT} fun f : Nat -> Nat {{ f a = a }} data T {{ a }}")).to_string();
    assert!(listing.contains("{ f a1 = a1\n}"), "{listing}");
}

#[test]
fn long_lines_are_broken() {
    let domain = "Id Nat (succ (succ (succ zero))) (succ (succ (succ zero)))";
    let ty = reprinted(&format!("let f (a, b : {domain}) : Nat = 0"));
    assert_eq!(ty, format!("(a : {domain}) ->\n  (b : {domain}) ->\n  Nat"));
}

#[test]
fn deep_terms_take_linear_space() {
    const DEPTH: usize = 20_000;
    for value in [
        format!("{}zero{}", "succ (".repeat(DEPTH), ")".repeat(DEPTH)),
        format!("{}x{}", "(let x : Nat = zero in succ ".repeat(DEPTH), ")".repeat(DEPTH)),
    ] {
        let printed =
            with_deep_stack(|| checked(&format!("{NAT} let f : Nat = {value}")).to_string());
        assert!((5 * DEPTH..200 * DEPTH).contains(&printed.len()), "{}", printed.len());
    }
}

/// A term of type `U`, where `x : (U -> U) -> U`, `y : U -> U -> U` and `x1 : U` are the globals.
fn random_term(random: &mut fastrand::Rng, scope: u32, size: u32) -> Rc<Term> {
    let global = |id| Rc::new(Term::Function(FunctionId(id)));
    let apply = |function, argument| Rc::new(Term::Apply(function, Mode::Kept, argument));
    match random.u8(..3) {
        _ if size == 0 && (scope == 0 || random.u8(..8) == 0) => global(2),
        _ if size == 0 => Rc::new(Term::Variable(Index(random.u32(..scope)))),
        0 => {
            let left = apply(global(1), random_term(random, scope, size / 2));
            apply(left, random_term(random, scope, size / 2))
        }
        _ => {
            let name = ["x", "x1", "y", "z", "z1", "_"][random.usize(..6)].into();
            let body = random_term(random, scope + 1, size - 1);
            apply(global(0), Rc::new(Term::Lambda(Binder { name, mode: Mode::Kept }, body)))
        }
    }
}

fn nameless(term: &Term) -> String {
    match term {
        Term::Lambda(_, body) => format!("(\\ {})", nameless(body)),
        Term::Apply(function, _, argument) => {
            format!("({} {})", nameless(function), nameless(argument))
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn random_terms_with_clashing_names_are_read_back_the_same() {
    let globals = "data U { a; b } fun x : (U -> U) -> U {} fun y : U -> U -> U {} fun x1 : U {}";
    let (program, random) = (checked(globals), &mut fastrand::Rng::with_seed(1));
    for _ in 0..300 {
        let term = random_term(random, 0, 24);
        let text = show(&program, &term);
        let again = checked(&format!("{globals} let f : U = {text}"));
        assert_eq!(nameless(last(&again).1), nameless(&term), "{text}");
    }
}
