//! Data declarations: rules 2, 10 and 13.

use miniagdac_kernel::Fault::*;
use miniagdac_kernel::Flaw;
use miniagdac_kernel::syntax::DataId;

use crate::accepts;

#[test]
fn rule_2_the_size_is_that_of_every_recursive_occurrence() {
    accepts(
        "sized Rose { rose (n : N <#>) (children : Nat -> List (Rose <i>)) }
         sized Even { none; even (o : Odd <i>) } and sized Odd { odd (e : Even <i>) }",
    );
    for field in ["D <#>", "D <$i>", "N <i>", "Same Nat (N <i>)", "Stream <i> Nat -> Nat"] {
        refuses!(&format!("sized D {{ d (x : {field}) }}"), MisplacedSize { field: Some(_), .. });
    }
    refuses!("sized D : (A : Set) -> Set { d : (N <i>) }", MisplacedSize { field: None, .. });
}

#[test]
fn a_block_is_of_one_kind() {
    refuses!("sized D { d (c : C <#>) } and codata C { c (x : D <#>) }", MixedBlock);
    refuses!("fun f : Nat { = zero } and cofun g : Nat { = zero }", MixedBlock);
}

#[test]
fn rule_10_every_field_lies_in_the_universe_of_its_type() {
    accepts("data Large : Set1 { large [A : Set] (a : A) }");
    refuses!("data V { sup (A : Set) (f : A -> V) }", FieldTooLarge { level: 1, limit: 0, .. });
    refuses!("data H { hide [A : Set] (a : A) }", FieldTooLarge { field, .. } if &**field == "A");
    refuses!("data T : (A : Set) -> Set { t (A : Set) : A }", FieldTooLarge { .. });
}

#[test]
fn rule_13_types_of_the_block_are_strictly_positive() {
    accepts("fun Both : Set -> Set { A = Pair A A } data D { d (f : Nat -> Both (List D)) }");
    for field in
        ["(x : D -> Empty)", "[x : D -> Empty]", "(x : (D -> Nat) -> Nat)", "(x : Same Nat D)"]
    {
        refuses!(&format!("data D {{ d {field} }}"), NotPositive { culprit, .. } if &**culprit == "D");
    }
    refuses!("data D (F : Set -> Set) { d (x : F (D F)) }", NotPositive { .. });
    refuses!("data D { d (x : E) } and data E { e (f : D -> Empty) }", NotPositive { .. });
    refuses!("data D : (A : Set) -> Set { d : (D Nat) }", NotPositive { field: None, .. });
    refuses!("data D : (A : Set) -> Set { d (x : D (D Nat)) : Nat }", NotPositive { .. });
}

#[test]
fn rule_13_a_stuck_case_hides_no_occurrence() {
    refuses!(
        "data D { d (b : Bool) (x : let T : Set = case b { true -> Nat; false -> D -> Empty } in T) }",
        NotPositive { .. }
    );
}

#[test]
fn rule_13_a_type_recurs_at_its_own_parameters() {
    refuses!("data Nest (A : Set) { nest (x : Nest (Pair A A)) }", OtherParameters { .. });
    refuses!("data D { d (x : E Nat) } and data E (A : Set) {}", OtherParameters { .. });
}

#[test]
fn rule_13_a_positive_parameter_keeps_its_promise() {
    refuses!("data Not ++(A : Set) { not (f : A -> Empty) }", NotPositive { culprit, .. } if &**culprit == "A");
    refuses!("data Is ++(A : Set) : (B : Set) -> Set { is : A }", NotPositive { field: None, .. });
    refuses!("data D ++(A : Set) { d (x : E A) } and data E (A : Set) {}", NotPositive { .. });
    refuses!("data D ++(n : Nat) {}", BadPositiveParameter { .. });
    refuses!("data D ++(A : Set) (a : A) {}", BadPositiveParameter { .. });
    refuses!("data D ++(A : Set) : (a : A) -> Set {}", BadPositiveParameter { .. });
}

#[test]
fn a_type_is_unknown_within_its_own_block() {
    refuses!("data D { d (x : D) (y : let T : Set = case x {} in T) }", MissingCase { .. });
    refuses!("data D { c; d (y : let x : D = c in Nat) }", Malformed(Flaw::Unbound));
    refuses!("data D {} and data E (x : D) {}", Malformed(Flaw::Unbound));
}

#[test]
fn a_target_has_well_typed_indices() {
    refuses!("data D : (n : Nat) -> Set { d : true }", NotOfType { .. });
    refuses!("data D : (n : Nat) -> Set { d }", Malformed(Flaw::WrongCount));
}

#[test]
fn numerals_need_a_zero_and_a_successor_and_nothing_else() {
    let has_numerals = |text| {
        let kernel = accepts(text);
        kernel.numerals(DataId(kernel.data_types().len() as u32 - 1)).is_some()
    };
    assert!(has_numerals("data D (A : Set) { up (n : D A); none }"));
    assert!(!has_numerals("codata D { none; up (n : D <i>) }"));
    assert!(!has_numerals("data D { none; up (n : Nat) }"));
    assert!(!has_numerals("data D { none; up [n : D] }"));
    assert!(!has_numerals("data D { none; other; up (n : D) }"));
    assert!(!has_numerals("data D : (b : Bool) -> Set { none : true; up (n : D false) : true }"));
}
