-- flags: --safe
-- The solution of a dot pattern says nothing at a unit type.

data Empty : Set {}
data Unit : Set { unit : Unit }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Box ++(A : Set) { box (un : A) }
data W { w (b : Box Nat) }
let mk (y : Box Nat) : Box W = box (w y)
fun f : (x : Box Unit) -> (y : Box Nat) -> Id (Box Unit) x (mk y) -> Empty { f .(mk y) y refl = f y y refl }
let boom : Empty = f (box unit) (box 0) refl
