-- flags: --safe
-- The hole of record_skips_equations.ma, used to project a field from a number.

data Nat { zero; succ (n : Nat) }
data Same (A : Set) : Set -> Set { refl : Same A A }
data Box (A : Set) { box (un : A) } fields un
fun cast : [A, B : Set] -> Same A B -> A -> B { cast A .A refl x = x }
data Tree { leaf; node (l : Tree) (r : Tree) }
data Two { two (l : Tree) (r : Tree) } fields l, r
let main (n : Nat) : Tree = cast (Box (Nat -> Nat)) (Box (Nat -> Two)) record {} (box (\ m -> m)) .un n .r
