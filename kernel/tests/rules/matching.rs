//! Patterns, unification and coverage: rules 5, 8 and 11.

use miniagdac_kernel::Fault::{self, *};
use miniagdac_kernel::Kernel;
use miniagdac_kernel::syntax::{FunctionId, Mode, Pattern, Relevance};

use crate::{accepts, refusal};

fn show(kernel: &Kernel, patterns: &[Pattern]) -> String {
    let show = |pattern: &Pattern| match pattern {
        Pattern::Constructor(id, _, fields) => {
            format!(" ({}{})", kernel.constructor(*id).name, show(kernel, fields))
        }
        _ => " _".to_owned(),
    };
    patterns.iter().map(show).collect()
}

fn missing(text: &str) -> String {
    let Fault::MissingCase { patterns, .. } = refusal(text).fault else { panic!("another fault") };
    show(&accepts(""), &patterns)
}

#[test]
fn a_missing_case_is_named() {
    assert_eq!(
        missing("fun f : Nat -> Bool -> Nat { zero b = zero; n true = n }"),
        " (succ _) (false)"
    );
    assert_eq!(missing("fun f : Nat -> Nat { zero = zero; (Nat 2) = zero }"), " (succ (zero))");
    assert_eq!(missing("fun f : Nat -> Nat { n = case n { (succ m) -> m } }"), " (zero)");
    assert_eq!(missing("fun f : Nat -> Empty {}"), " _");
    assert_eq!(missing("fun f : Empty {}"), "");
}

#[test]
fn an_impossible_case_needs_no_clause() {
    accepts(
        "fun head : [n : Nat] -> Vec Nat (succ n) -> Nat { n (more m x xs) = x }
         fun zip : [n : Nat] -> Vec Nat n -> Vec Nat n -> Nat { n end end = zero; n (more a x xs) (more b y ys) = x }
         fun f : (b : Bool) -> Id Bool b true -> Nat { true p = zero }
         fun g : Nat -> Empty -> Nat {}
         fun h : Id Nat (Nat 100000000000000000000) (Nat 3) -> Empty { () }",
    );
}

#[test]
fn a_case_ruled_out_by_types_does_not_excuse_its_rivals() {
    assert_eq!(
        missing(
            "fun f : (n : Nat) -> Vec Nat n -> Bool -> Nat
             { (succ m) v true = zero; n end true = zero; n end false = zero }"
        ),
        " (succ _) (more _ _ _) (false)"
    );
}

#[test]
fn a_match_can_reveal_further_arguments() {
    let kernel = accepts(
        "fun T : Bool -> Set { true = Bool -> Nat; false = [n : Nat] -> Nat }
         fun f : (b : Bool) -> T b { true true = zero; true false = zero; false n = zero }",
    );
    let modes = kernel.modes(FunctionId(kernel.functions().len() as u32 - 1));
    let [kept, erased] = [Relevance::Kept, Relevance::Erased].map(Mode::Term);
    assert_eq!(modes.signature, [kept]);
    assert_eq!(modes.clauses, [[kept, kept], [kept, kept], [kept, erased]]);
}

#[test]
fn an_absurd_pattern_needs_an_empty_type() {
    refuses!("fun f : Bool -> Empty { () }", NotEmpty { constructor: Some(name) } if &**name == "true");
    refuses!("fun f : [A : Set] -> A -> Empty { A () }", NotEmpty { constructor: None });
    refuses!("fun f : (g : Nat -> Nat) -> Id Nat (g zero) zero -> Empty { g () }", NotEmpty { .. });
    refuses!("fun f : <i> -> N <i> -> Empty { i () }", NotEmpty { .. });
}

#[test]
fn a_pattern_that_clashes_is_refused() {
    refuses!("fun f : Vec Nat zero -> Nat { (more n x xs) = x }", ImpossiblePattern { .. });
}

#[test]
fn rule_5_codata_is_matched_only_at_a_successor() {
    accepts("fun f : Stream <#> Nat -> Nat { (next x (next y ys)) = y }");
    refuses!(
        "fun f : <i> -> Stream <i> Nat -> Nat { i (next x xs) = x }",
        CodataNotAtSuccessor { .. }
    );
    refuses!(
        "fun f : <i> -> Stream <$i> Nat -> Nat { i (next x (next y ys)) = y }",
        CodataNotAtSuccessor { .. }
    );
}

#[test]
fn rule_5_codata_of_unknown_size_is_never_empty() {
    accepts("codata None {} fun f : <i> -> None <$i> -> Empty { i () }");
    refuses!("codata None {} fun f : <i> -> None <i> -> Empty { i () }", NotEmpty { .. });
    refuses!("codata None {} fun f : <i> -> None <i> -> Empty {}", MissingCase { .. });
}

#[test]
fn rule_5_codata_is_neither_refined_nor_opened() {
    refuses!(
        "codata One { one }
         fun p : (u : One <#>) -> Id (One <#>) u (one <#>) { one = refl }",
        Mismatch
    );
    refuses!(
        "codata Two { left; right } fun f : Id (Two <#>) (left <#>) (right <#>) -> Empty { () }",
        NotEmpty { .. }
    );
}

#[test]
fn rule_8_an_erased_match_has_no_rival() {
    accepts(
        "fun cast : [A : Set] -> [B : Set] -> [p : Same A B] -> A -> B { A B same a = a }
         fun p : Id Nat (cast [Nat] [Nat] [same] zero) zero { = refl }
         fun f : (n : Nat) -> [v : Vec Nat n] -> Nat { zero end = zero; (succ n) (more m x xs) = n }",
    );
    refuses!(
        "fun f : [b : Bool] -> Nat { true = zero; false = zero }",
        ErasedMatch { constructor, rival } if (&**constructor, &**rival) == ("true", "false")
    );
    refuses!("fun f : [n : Nat] -> Nat { (Nat 3) = zero; n = zero }", ErasedMatch { .. });
    refuses!(
        "fun f : [p : Pair Bool Nat] -> Nat { (pair true n) = zero; p = zero }",
        ErasedMatch { .. }
    );
    refuses!(
        "fun f : Bool -> Nat { b = case [b] { true -> zero; c -> zero } }",
        ErasedMatch { .. }
    );
}

#[test]
fn rule_8_subpatterns_and_later_patterns_rule_out_no_rival() {
    refuses!(
        "data M (b : Bool) : (c : Bool) -> Set { yes [e : Id Bool true b] : b; no : false }
         fun f : [b : Bool] -> [m : M b b] -> Id Bool true b { b (yes refl) = refl }",
        ErasedMatch { .. }
    );
    refuses!(
        "fun f : [n : Nat] -> Vec Nat n -> Nat { zero end = zero; n v = zero }",
        ErasedMatch { .. }
    );
}

#[test]
fn rule_11_an_undecided_equation_waits_and_must_then_hold() {
    accepts(
        "fun f : (m : Nat) -> (n : Nat) -> Id Nat (add m m) (add n n) -> Id Nat m n -> Nat
         { m n refl refl = m }",
    );
    refuses!(
        "fun f : (m : Nat) -> Id Nat (add m m) zero -> Nat { m refl = m }",
        UnsolvedEquation { constructor } if &**constructor == "refl"
    );
}

#[test]
fn rule_11_a_solution_passes_the_occurs_check() {
    refuses!(
        "fun f : (n : Nat) -> Id Nat n (succ n) -> Nat { n refl = n }",
        UnsolvedEquation { .. }
    );
    refuses!(
        "fun f : (g : Nat -> Nat) -> Id (Nat -> Nat) g (\\n -> case n { m -> succ (g m) }) -> Nat { g refl = zero }",
        UnsolvedEquation { .. }
    );
}

#[test]
fn rule_11_type_formers_are_neither_distinct_nor_injective() {
    refuses!("fun f : Same Nat Bool -> Empty { () }", NotEmpty { .. });
    refuses!(
        "fun f : [A : Set] -> Same (List A) (List Nat) -> A -> Nat { A same a = a }",
        UnsolvedEquation { .. }
    );
}

#[test]
fn rule_11_a_field_of_a_hidden_type_is_not_injective() {
    accepts(
        "fun f : (x : Nat) -> (u : Vec Nat zero) -> Id (Vec Nat (Nat 1)) (more zero x u) (more zero zero end)
           -> Id (Vec Nat zero) u end { x u refl = refl }",
    );
    refuses!(
        "data Box : Set1 { box [A : Set] (a : A) }
         data Is : (b : Box) -> Set { is : (box Bool true) }
         fun f : Is (box Bool false) -> Empty { () }",
        NotEmpty { .. }
    );
}

#[test]
fn rule_11_an_erased_field_is_not_injective() {
    refuses!(
        "data Hide { hide [b : Bool] }
         fun f : (b : Bool) -> Id Hide (hide b) (hide true) -> Id Bool b true { b refl = refl }",
        Mismatch
    );
}
