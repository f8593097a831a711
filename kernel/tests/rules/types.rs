//! Types, relevance, subtyping and conversion: rules 6, 7, 9, 10 and 12.

use miniagdac_kernel::Fault::*;
use miniagdac_kernel::Flaw;
use miniagdac_kernel::syntax::Position;

use crate::{accepts, refusal};

#[test]
fn terms_have_their_types() {
    refuses!("fun f : Nat -> Bool { n = n }", Mismatch);
    refuses!("fun f : add {}", NotAType);
    refuses!("fun f : Nat -> Nat { n = n n }", NotAFunction);
    refuses!("fun f : Nat { = \\n -> n }", NotAFunction);
    refuses!("fun f : Nat { n = n }", NotAFunction);
    refuses!("fun f : Nat { = true }", NotOfType { data } if &**data == "Bool");
    refuses!("fun f : Bool { = Bool 1 }", NotANumber { .. });
    refuses!("fun f : Vec Nat zero { = more zero zero end }", Mismatch);
}

#[test]
fn an_error_has_the_innermost_position() {
    let error = refusal("fun f : Bool -> Nat\n{ b =\n add zero\n (b) }");
    assert_eq!(error.position, Position(4));
}

#[test]
fn malformed_core_is_an_error() {
    refuses!("fun f : Nat { = unbound }", Malformed(Flaw::Unbound));
    refuses!("fun f : Set {} and fun g : f {}", Malformed(Flaw::Unbound));
    refuses!("fun f : <i> -> i {}", Malformed(Flaw::WrongSort));
    refuses!("fun f : (n : Nat) -> N <n> {}", Malformed(Flaw::WrongSort));
    refuses!("fun f : N {}", Malformed(Flaw::WrongSize));
    refuses!("fun f : N <> {}", Malformed(Flaw::WrongSize));
    refuses!("fun f : Nat { = succ }", Malformed(Flaw::WrongCount));
    refuses!("fun f : Nat -> Nat { n = n; = \\n -> n }", Malformed(Flaw::WrongCount));
    refuses!("fun f : Nat -> Nat { n }", Malformed(Flaw::WrongBody));
    refuses!("fun f : Empty -> Nat { () = zero }", Malformed(Flaw::WrongBody));
    refuses!("fun f : Nat { = (\\n -> n) zero }", Malformed(Flaw::NeedsAType));
}

#[test]
fn universes_are_predicative() {
    accepts("fun f : Set2 { = Set } fun g : Set1 { = [A : Set] -> A }");
    refuses!("fun f : Set { = Set }", LevelMismatch { found: 1, limit: 0 });
    refuses!("fun f : Set { = [A : Set] -> A }", LevelMismatch { found: 1, limit: 0 });
    refuses!("fun f : Set4294967295 {}", NotAType);
}

#[test]
fn an_erased_variable_is_used_only_in_erased_terms() {
    accepts(
        "fun k : [n : Nat] -> Nat { n = zero }
         fun f : [A : Set] -> [n : Nat] -> A -> Nat
         { A n a = let [m] : Nat = succ n in let b : A = a in k [add m n] }",
    );
    refuses!("fun f : [n : Nat] -> Nat { n = n }", ErasedVariable { name } if &**name == "n");
    refuses!("fun f : [A : Set] -> Set { A = A -> A }", ErasedVariable { .. });
    refuses!("fun f : Nat { = let [n] : Nat = zero in n }", ErasedVariable { .. });
    refuses!("fun f : [b : Bool] -> Nat { b = case b { c -> zero } }", ErasedVariable { .. });
    refuses!("fun f : [p : Pair Nat Nat] -> Nat { (pair a b) = a }", ErasedVariable { .. });
}

#[test]
fn an_erased_term_does_not_revive_its_own_variables() {
    refuses!(
        "fun f : Nat { = let [g] : [n : Nat] -> Nat = \\[n] -> n in zero }",
        ErasedVariable { .. }
    );
}

#[test]
fn modes_must_agree() {
    refuses!("fun f : Nat { = add [zero] zero }", NotAFunction);
    refuses!("fun f : [n : Nat] -> Nat { = \\n -> n }", NotAFunction);
    refuses!("fun f : [n : Nat] -> Nat { = add zero }", Mismatch);
}

#[test]
fn rule_6_subtyping_goes_through_arrows_and_positive_parameters() {
    accepts("fun f : <i> -> (N <#> -> List (N <i>)) -> N <i> -> List (N <$i>) { i g = g }");
    refuses!("fun f : <i> -> (N <i> -> Nat) -> N <#> -> Nat { i g = g }", SizeMismatch);
    refuses!("fun f : <i> -> Same (N <i>) Nat -> Same (N <#>) Nat { i p = p }", SizeMismatch);
    refuses!("fun f : Empty -> Nat { e = e }", Mismatch);
}

#[test]
fn rule_7_conversion_ignores_erased_arguments_only() {
    accepts("fun p : (g : [n : Nat] -> Nat) -> Id Nat (g [zero]) (g [succ zero]) { g = refl }");
    refuses!("fun p : (g : Nat -> Nat) -> Id Nat (g zero) (g (succ zero)) { g = refl }", Mismatch);
}

#[test]
fn rule_7_a_cast_does_not_make_an_erased_argument_equal_a_kept_one() {
    for (function, other) in [
        ("not", "false"),
        ("not", "cast [Bool -> Bool] [Bool -> Bool] [same] not true"),
        ("g", "g true"),
    ] {
        refuses!(
            &format!(
                "fun cast : [A : Set] -> [B : Set] -> [p : Same A B] -> A -> B {{ A B same a = a }}
                 fun not : Bool -> Bool {{ true = false; false = true }}
                 fun f : (g : Bool -> Bool) -> [p : Same (Bool -> Bool) ([b : Bool] -> Bool)]
                   -> Id Bool (cast [Bool -> Bool] [[b : Bool] -> Bool] [p] {function} [true]) ({other})
                 {{ g p = refl }}"
            ),
            Mismatch
        );
    }
}

#[test]
fn rule_7_eta_holds_for_functions_only() {
    accepts(
        "fun p : Id (Nat -> Nat -> Nat) add (\\m -> \\n -> add m n) { = refl }
         fun q : (g : [n : Nat] -> Nat) -> Id ([n : Nat] -> Nat) g (\\[n] -> g [n]) { g = refl }",
    );
    refuses!("fun p : (u : Unit) -> Id Unit u unit { u = refl }", Mismatch);
}

#[test]
fn rule_7_constructors_of_different_types_differ() {
    refuses!(
        "data Box : Set1 { box [A : Set] (a : A) }
         data Is : (b : Box) -> Set { is : (box Nat zero) }
         fun p : Is (box (N <#>) (N 0 <#>)) { = is }",
        Mismatch
    );
}

#[test]
fn rule_7_a_cofun_unfolds_to_meet_a_coconstructor() {
    accepts(
        "fun p : Id (Stream <#> Nat) (repeat [Nat] zero <#>)
                    (next <#> zero (next <#> zero (repeat [Nat] zero <#>))) { = refl }",
    );
    refuses!(
        "cofun zeros : <i> -> Stream <i> Nat { <$j> = next <j> zero (zeros <j>) }
         fun p : Id (Stream <#> Nat) (repeat [Nat] zero <#>) (zeros <#>) { = refl }",
        Mismatch
    );
}

#[test]
fn a_stuck_clause_is_not_passed_over() {
    let both = "fun both : Bool -> Bool -> Bool { true true = true; a b = false }";
    accepts(&format!("{both} fun p : (a : Bool) -> Id Bool (both a false) false {{ a = refl }}"));
    refuses!(
        &format!("{both} fun p : (a : Bool) -> Id Bool (both a true) false {{ a = refl }}"),
        Mismatch
    );
}

#[test]
fn a_block_does_not_unfold_while_it_is_checked() {
    refuses!(
        "fun T : Set { = Nat } and fun f : Nat { = let n : T = zero in zero }",
        NotOfType { .. }
    );
}

#[test]
fn numerals_are_constructors() {
    accepts(
        "fun p : Id Nat (add (Nat 2) (succ (Nat 1))) (Nat 4) { = refl }
         fun isTwo : Nat -> Bool { (Nat 2) = true; n = false }
         fun q : (n : Nat) -> Id Bool (isTwo (add (Nat 3) n)) false { n = refl }
         fun r : Id Bool (isTwo (succ (succ zero))) true { = refl }",
    );
    refuses!("fun p : Id Nat (add (Nat 2) (Nat 2)) (Nat 5) { = refl }", Mismatch);
}

#[test]
fn rule_9_a_forced_argument_stays_as_it_is_marked() {
    accepts("fun f : (n : Nat) -> Vec Bool n -> Nat { n end = n; n (more m x xs) = n }");
    refuses!(
        "fun f : [n : Nat] -> Vec Bool n -> Nat { n end = n; n v = zero }",
        ErasedVariable { .. }
    );
}

#[test]
fn rule_12_case_refines_a_variable_and_nothing_else() {
    accepts(
        "fun p : (b : Bool) -> Id Bool b true -> Id Bool true b
         { b e = let c : Bool = b in case c { true -> refl } }",
    );
    refuses!(
        "fun p : (g : Nat -> Unit) -> Id Unit (g zero) unit { g = case g zero { unit -> refl } }",
        Mismatch
    );
}

#[test]
fn a_branch_forgets_what_another_has_learnt() {
    refuses!(
        "fun T : Bool -> Set { true = Nat; false = Bool }
         fun f : (b : Bool) -> T b { b = case b { true -> zero; false -> zero } }",
        NotOfType { .. }
    );
}

#[test]
fn a_type_that_one_branch_has_evaluated_is_not_remembered() {
    refuses!(
        "data Which : (F : Nat -> Set) -> Set { unitType : (\\n -> Unit); emptyType : (\\n -> Empty) }
         fun f : (F : Nat -> Set) -> Which F -> Pair Nat (F zero)
         { F w = case w { unitType -> pair zero unit; emptyType -> pair zero unit } }",
        NotOfType { .. }
    );
}

#[test]
fn rule_12_stuck_cases_are_compared_by_their_parts() {
    let half = |name| {
        format!("fun {name} : Nat -> Nat {{ n = case n {{ zero -> zero; (succ m) -> {name} m }} }}")
    };
    let (f, g) = (half("f"), half("g"));
    accepts(&format!(
        "{f} fun p : (n : Nat) -> Id Nat (f n) (case n {{ zero -> zero; (succ k) -> f k }}) {{ n = refl }}"
    ));
    refuses!(&format!("{f} {g} fun p : (n : Nat) -> Id Nat (f n) (g n) {{ n = refl }}"), Mismatch);
}
