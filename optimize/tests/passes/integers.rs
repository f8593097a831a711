//! Integers that are defined by cases become signed arithmetic.

use miniagdac_ir::{Expr, Operator, Signed};
use miniagdac_optimize::Pass;

use crate::case::Case;
use crate::is_construct;

const INTEGERS: &str = "
    data Int { pos (n : Nat); negsuc (n : Nat) }
    fun negative : Nat -> Int { negative zero = pos 0; negative (succ n) = negsuc n }
    fun difference : Nat -> Nat -> Int
    { difference m zero = pos m; difference zero (succ n) = negsuc n
    ; difference (succ m) (succ n) = difference m n }
    fun plus : Int -> Int -> Int
    { plus (pos m) (pos n) = pos (add m n); plus (pos m) (negsuc n) = difference m (succ n)
    ; plus (negsuc m) (pos n) = difference n (succ m); plus (negsuc m) (negsuc n) = negsuc (succ (add m n)) }
";

fn is_signed_sum(expr: &Expr) -> bool {
    matches!(expr, Expr::Arithmetic(Operator::Signed(Signed::Add), ..))
}

#[test]
fn a_sum_by_cases_is_one_operation_and_its_list_holds_words() {
    let case = Case::new(&format!(
        "{INTEGERS}
         fun steps : Nat -> List Int {{ steps zero = nil; steps (succ n) = cons (difference (mix n n) 20) (steps n) }}
         fun twice : List Int -> Int {{ twice nil = pos 0; twice (cons x xs) = plus (plus x (twice xs)) (foldl Int Int plus x xs) }}
         fun main : Nat -> Nat {{ main n = case twice (steps n) {{ (pos m) -> m; (negsuc m) -> add 1000 m }} }}"
    ))
    .gives(3, "1151")
    .uses(Pass::Integers);
    assert_ne!(case.count(is_signed_sum), 0, "{}", case.program);
    assert_eq!(
        case.count(|it| is_construct(it) && it.operands().count() == 1),
        0,
        "{}",
        case.program
    );
}

#[test]
fn what_is_shown_gets_its_constructors_back() {
    Case::new(&format!(
        "{INTEGERS}
         let main (n : Nat) : List Int = cons (negsuc 4) (map Nat Int (\\ k -> plus (pos k) (negsuc 0)) (down n))"
    ))
    .gives(3, "cons (negsuc 4) (cons (pos 1) (cons (pos 0) (cons (negsuc 0) nil)))")
    .uses(Pass::Integers);
}

#[test]
fn a_sum_with_one_wrong_clause_keeps_its_cases() {
    let slipped = INTEGERS.replace("negsuc (succ (add m n))", "negsuc (add m n)");
    let case = Case::new(&format!(
        "{slipped} let main (n : Nat) : Int = plus (difference 2 n) (difference 1 n)"
    ))
    .gives(5, "negsuc 5");
    assert_eq!(case.count(is_signed_sum), 0, "{}", case.program);
}

#[test]
fn a_sum_type_with_parameters_may_hold_anything() {
    let general = INTEGERS.replace(
        "data Int { pos (n : Nat); negsuc (n : Nat) }",
        "data Either (A : Set) { pos (n : A); negsuc (n : A) }  let Int : Set = Either Nat",
    );
    Case::new(&format!(
        "{general} let main (n : Nat) : Pair Int (Either Bool) = pair (plus (negative n) (difference n 1)) (negsuc true)"
    ))
    .gives(5, "pair (negsuc 0) (negsuc true)");
}
