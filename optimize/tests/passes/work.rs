//! The passes that keep work from being done twice.

use super::{Case, is_suspend};
use miniagdac_ir::{Exit, Expr, Operator};
use miniagdac_optimize::Pass;

#[test]
fn a_call_that_is_written_twice_runs_once() {
    let case = Case::new(
        "fun most : List Nat -> Nat
         { most nil = 0; most (cons x xs) = if Nat (leq (mix 0 x) (succ (most xs))) (succ (most xs)) x }
         let main (n : Nat) : Nat = most (down n)",
    )
    .gives(5, "5");
    assert!(case.steps(12) < 1000 && case.without(Pass::ShareCalls).steps(12) > 10_000);
}

#[test]
fn a_stream_that_is_made_twice_is_not_shared() {
    let case = Case::new(
        "let main (n : Nat) : Nat = add (digest n 0 (iterate (mix 1) n #)) (digest n 1 (iterate (mix 1) n #))",
    )
    .gives(1, "5");
    assert_eq!(case.report.rewrites(Pass::ShareCalls), 0);
}

#[test]
fn an_invariant_call_is_made_once_and_only_if_the_loop_runs() {
    let case = Case::new(
        "fun spin : Nat -> Nat -> Nat -> Nat { spin zero k h = h; spin (succ n) k h = spin n k (mix h (pow 2 k)) }
         fun main : Nat -> Nat { main zero = spin (pow 0 1) 1000000000000 7; main n = spin n n 0 }",
    )
    .gives(0, "7")
    .gives(2, "16");
    assert!(10 * case.steps(100) < case.without(Pass::Hoist).steps(100));
}

#[test]
fn an_invariant_product_leaves_a_recursion_that_builds_a_list() {
    Case::new(
        "fun shift : Nat -> List Nat -> List Nat
         { shift k nil = nil; shift k (cons x xs) = cons (add x (mul k k)) (shift k xs) }
         let main (n : Nat) : List Nat & List Nat = let l = down n in (l, shift n l)",
    )
    .gives(2, "(cons 1 (cons 0 nil), cons 5 (cons 4 nil))")
    .uses(Pass::Hoist);
}

const TREES: &str = "
    data Tree { tip; node (l : Tree) (k, v : Nat) (r : Tree) }
    fun insert : Nat -> Tree -> Tree
    { insert x tip = node tip x x tip
    ; insert x (node l k v r) = if Tree (leq x k) (node (insert x l) k v r) (node l k v (insert x r)) }
    let tree (n : Nat) : Tree = foldl Nat Tree (\\ t x -> insert (mix x x) t) tip (down n)";

#[test]
fn fields_are_loaded_after_a_recursive_call() {
    Case::new(&format!("{TREES} let main : Nat -> Tree = tree"))
        .gives(2, "node (node tip 0 0 tip) 4 4 tip")
        .uses(Pass::Reload);
}

#[test]
fn a_product_with_a_constant_uses_its_other_factor() {
    let case = Case::new(&format!(
        "{TREES}
         let factor : Nat = add 30 1
         fun hash : Nat -> Tree -> Nat
         {{ hash h tip = mod (mul factor h) 101; hash h (node l k v r) = hash (hash (mix h k) l) r }}
         let main (n : Nat) : Nat = hash 1 (tree n)"
    ))
    .gives(1, "55");
    assert_eq!(case.count(is_suspend), 0, "{}", case.program);
}

#[test]
fn a_remainder_by_way_of_a_quotient_is_one_operation() {
    let case = Case::new(
        "fun minus : Nat -> Nat -> Nat { minus (succ x) (succ y) = minus x y; minus x y = x }
         fun third : Nat -> Nat { third (succ (succ (succ n))) = succ (third n); third n = 0 }
         fun main : Nat -> List Nat { main zero = nil; main (succ n) = cons (minus n (mul (third n) 3)) (main n) }",
    )
    .gives(4, "cons 0 (cons 2 (cons 1 (cons 0 nil)))");
    assert_eq!(case.count(|expr| matches!(expr, Expr::Arithmetic(Operator::Divide, ..))), 0);
}

#[test]
fn a_small_test_that_two_helpers_make_is_made_once() {
    let case = Case::new(&format!(
        "{TREES}
         fun key : Tree -> Nat {{ key tip = 7; key (node l k v r) = k }}
         let left (t : Tree) (h : Nat) : Nat = mix (key t) h
         let right (t : Tree) (h : Nat) : Nat = mix h (key t)
         fun grow : Nat -> Tree -> Tree
         {{ grow zero t = t
         ; grow (succ n) t = let h = left t n in case leq h 50
           {{ true -> grow n (node t (mix (right t h) h) h tip); false -> grow n (node tip h (mix (right t n) n) t) }} }}
         let main (n : Nat) : Tree = grow n tip"
    ))
    .gives(1, "node tip 29 21 tip");
    let switches = |case: &Case| case.count_exits(|exit| matches!(exit, Exit::Switch(..)));
    assert_eq!([switches(&case), switches(&case.without(Pass::ShareChoices))], [1, 3]);
}

#[test]
fn a_repeated_call_that_gives_a_number_is_shared_beside_streams() {
    let case = Case::new(
        "fun most : List Nat -> Nat
         { most nil = 0; most (cons x xs) = if Nat (leq x (most xs)) (most xs) x }
         fun take : Nat -> Stream Nat # -> List Nat
         { take zero s = nil; take (succ n) s = cons (s .head) (take n (s .tail)) }
         let main (n : Nat) : Nat = most (take n (if (Stream Nat #) (leq n 1) (iterate (mix 1) 0 #) (iterate (add 1) 0 #)))",
    )
    .gives(5, "4");
    assert!(case.steps(20) < 5000);
}

#[test]
fn cases_that_do_the_same_share_their_code() {
    let source = |factor: &str| {
        format!(
        "data Term {{ number (n : Nat); sum (a, b : Term); product (a, b : Term) }}
         fun grow : Nat -> Term {{ grow 0 = number 1; grow 1 = number 2; grow (succ (succ n)) = sum (grow (succ n)) (product (grow n) (number n)) }}
         fun weigh : Term -> Nat -> Nat
         {{ weigh (number n) h = mix h n; weigh (sum a b) h = weigh b (weigh a h); weigh (product a b) h = {factor} }}
         let main (n : Nat) : Nat = let t : Term = grow n in weigh t (weigh t 0)"
    )
    };
    Case::new(&source("weigh b (weigh a h)")).gives(2, "83").uses(Pass::MergeCases);
    let swapped = Case::new(&source("weigh a (weigh b h)")).gives(2, "27");
    assert_eq!(swapped.report.rewrites(Pass::MergeCases), 0, "{}", swapped.program);
}

#[test]
fn a_base_case_with_a_test_is_peeled_and_its_calls_are_not() {
    Case::new(
        "data Tree { leaf (n : Nat); fork (a, b : Tree) }
         fun grow : Nat -> Tree { grow zero = leaf 0; grow (succ n) = fork (grow n) (fork (leaf n) (leaf 7)) }
         fun fold : Tree -> Nat -> Nat
         { fold (leaf n) k = case leq n k { true -> succ n; false -> pow k n }
         ; fold (fork a b) k = mix (fold a k) (fold b (succ k)) }
         let main (n : Nat) : Nat = let t : Tree = grow n in fold t (fold t 0)",
    )
    .gives(1, "14")
    .uses(Pass::Peel);
}

#[test]
fn a_pipeline_is_fused_although_its_function_branches_or_holds_a_memo() {
    let branching = "if Nat (leq (mod i 3) 0) 1 (mix i i)";
    for (element, expected) in [("mod (mul i k) 7", "12"), ("mix i k", "82"), (branching, "14")] {
        Case::new(&format!(
            "let main (n : Nat) : Nat = let k : Nat = pow 2 n in
               foldl Nat Nat add 0 (map Nat Nat (\\ i -> {element}) (down n))"
        ))
        .gives(4, expected)
        .loses(Pass::FuseData, super::is_construct);
    }
}
