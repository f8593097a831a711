-- flags: --safe
-- Functions that agree on tuples with a singleton count as equal on all tuples.

data Empty {}
data Unit { unit }
data Nat { zero; succ (n : Nat) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Two ++(A, B : Set) { two (l : A) (r : B) } fields l, r
fun up : (f, g : Two Unit Nat -> Nat) -> Id (Two Unit (<0 : Nat>) -> Nat) f g -> Id Nat (f (two unit 1)) (g (two unit 1)) { up f .f refl = refl }
fun no : Id Nat 1 0 -> Empty { no () }
let boom : Empty = no (up (\ b -> b .r) (\ b -> 0) refl)
