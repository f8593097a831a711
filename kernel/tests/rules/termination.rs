//! Termination: rule 14.

use miniagdac_kernel::Fault::*;
use miniagdac_kernel::syntax::Position;

use crate::{accepts, refusal};

#[test]
fn constructors_descend() {
    accepts(
        "fun ack : Nat -> Nat -> Nat
         { zero n = succ n; (succ m) zero = ack m (Nat 1); (succ m) (succ n) = ack m (ack (succ m) n) }
         fun swap : Nat -> Nat -> Nat { zero n = n; (succ m) n = swap n m }
         fun byCase : Nat -> Nat { = \\n -> case n { zero -> n; (succ m) -> let k : Nat = m in byCase k } }
         fun typed : Nat -> Nat { n = case (let m : Nat = n in m) { zero -> n; (succ k) -> typed k } }
         fun named : Nat -> Nat { (succ m@(succ k)) = named m; n = n }
         fun down : Nat -> Nat { (Nat 9) = down (Nat 8); n = n }
         data Ord { origin; limit (f : Nat -> Ord) }
         fun depth : Ord -> Nat { origin = zero; (limit f) = depth (f zero) }",
    );
    refuses!("fun f : Empty { = f }", NonTermination { .. });
    refuses!("fun f : Nat -> Nat { (succ n) = f (succ n); n = n }", NonTermination { .. });
    refuses!("fun f : Nat -> Nat { n@(succ m) = f n; n = n }", NonTermination { .. });
    refuses!("fun f : Nat -> Nat { (Nat 9) = f (Nat 9); n = n }", NonTermination { .. });
    refuses!(
        "fun f : Nat -> Nat { n = case add n n { (succ m) -> f m; m -> m } }",
        NonTermination { .. }
    );
}

#[test]
fn sizes_descend_through_other_functions() {
    accepts(
        "fun divide : <i> -> N <i> -> N <#> -> N <i>
         { i (z <j>) d = z <j>; i (s <j> n) d = s <j> (divide <j> (minus <j> n d) d) }",
    );
    refuses!(
        "fun f : <i> -> N <$i> -> Nat { i (s <j> n) = f <j> (s <j> n); i n = zero }",
        NonTermination { .. }
    );
}

#[test]
fn sizes_and_constructors_descend_together() {
    accepts(
        "fun f : <i> -> N <i> -> Nat -> Nat
         { i n (succ m) = f <i> (minus <i> n n) m; i (s <j> n) zero = f <j> n (Nat 9); i n m = m }",
    );
}

#[test]
fn each_clause_may_descend_while_the_cycle_does_not() {
    refuses!(
        "fun f : Nat -> Nat -> Nat
         { (succ m) n = f m (succ n); m (succ n) = f (succ m) n; m n = m }",
        NonTermination { cycle } if cycle.len() == 2
    );
    refuses!("fun f : Nat -> Nat -> Nat { (succ m) n = f n n; m n = m }", NonTermination { .. });
}

#[test]
fn a_copied_argument_does_not_hide_behind_a_smaller_one() {
    refuses!(
        "fun f : Nat -> Nat -> Nat { m@(succ k) n = f m k; m n = f n n }",
        NonTermination { .. }
    );
    refuses!(
        "fun f : Nat -> Nat -> Nat { m@(succ k) n = f m k; m n@(succ k) = f k n; m n = m }",
        NonTermination { .. }
    );
}

#[test]
fn the_failing_cycle_is_reported() {
    let error = refusal(
        "fun f : Nat -> Nat { (succ n) = f n
         ; n = g n } and
         fun g : Nat -> Nat { n = f n }",
    );
    let NonTermination { cycle } = error.fault else { panic!("{error:?}") };
    let calls: Vec<_> = cycle.iter().map(|it| (&*it.caller, &*it.callee, it.position.0)).collect();
    assert_eq!(calls, [("f", "g", 2), ("g", "f", 3)]);
    assert_eq!(error.position, Position(2));
}

#[test]
fn every_call_counts() {
    refuses!("fun f : Empty { = let [e] : Empty = f in case [e] {} }", NonTermination { .. });
    refuses!("fun f : Nat { = let n : Id Nat f f = refl in zero }", NonTermination { .. });
    refuses!(
        "fun apply : (Nat -> Nat) -> Nat { g = g zero } fun f : Nat -> Nat { n = apply f }",
        NonTermination { .. }
    );
}

#[test]
fn a_coconstructor_gives_no_descent() {
    refuses!("fun f : Stream <#> Nat -> Empty { (next x xs) = f xs }", NonTermination { .. });
}

#[test]
fn a_dot_pattern_gives_no_descent() {
    refuses!(
        "fun f : (n : Nat) -> (m : Nat) -> Id Nat n (succ m) -> Nat { n m refl = g m } and
         fun g : Nat -> Nat { zero = zero; (succ k) = f (succ k) (add zero k) refl }",
        NonTermination { .. }
    );
}

#[test]
fn an_applied_parameter_is_not_the_parameter() {
    refuses!(
        "fun f : Nat -> Nat { (succ n) = g (\\m -> succ n); n = n } and
         fun g : (Nat -> Nat) -> Nat { k = f (k zero) }",
        NonTermination { .. }
    );
}
