-- Functions that agree on one value are not equal.

data Empty : Set {}
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
fun up : (f, g : Nat -> Nat) -> Id (<zero : Nat> -> Nat) f g -> Id Nat (f 1) (g 1) { up f .f refl = refl }
fun no : Id Nat 1 0 -> Empty { no () }
let boom : Empty = no (up (\ n -> n) (\ n -> 0) refl)
