-- flags: --prelude --safe
-- A computed type that always ends in a universe never turns out to be small.

fun U : Bool -> Set 1 { U true = Set; U false = Set -> Set }
fun pick : (b : Bool) -> U b { pick true = Nat; pick false = \ A -> List A }
fun Arity : Nat -> Set 1 { Arity zero = Set; Arity (succ n) = Nat -> Arity n }
fun constant : (n : Nat) -> Arity n { constant zero = Bool; constant (succ n) = \ m -> constant n }
