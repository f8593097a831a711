-- flags: --safe
-- Neither `case` nor unification evaluates what no type needs.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

fun ack : Nat -> Nat -> Nat { ack zero n = succ n; ack (succ m) zero = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }
let branch : Bool = case ack 5 5 { zero -> true; (succ n) -> false }
fun solved : (n : Nat) -> Id Nat (ack 5 5) n -> Bool { solved .(ack 5 5) refl = true }
let named : Bool = case ack 5 5 { 3 -> true; n -> case n { zero -> true; (succ m) -> false } }
