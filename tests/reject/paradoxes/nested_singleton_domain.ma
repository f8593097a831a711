-- flags: --safe
-- Functions that agree on Box <0 : Nat> count as equal on Box Nat.

data Empty {}
data Nat { zero; succ (n : Nat) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Box ++(A : Set) { box (un : A) } fields un
fun up : (f, g : Box Nat -> Nat) -> Id (Box (<0 : Nat>) -> Nat) f g -> Id Nat (f (box 1)) (g (box 1)) { up f .f refl = refl }
fun no : Id Nat 1 0 -> Empty { no () }
let boom : Empty = no (up (\ b -> b .un) (\ b -> 0) refl)
