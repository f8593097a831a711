-- flags: --safe
-- A constructor is not injective at a type that it hides.

data Empty : Set {}
data Unit : Set { unit : Unit }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data H : Set { hide [A : Set] (a : A) }
let l (F : ++Set -> Set) (x : F Nat) : Id H (hide (F Nat) x) (hide (F Unit) x) = refl
let l2 (F : ++Set -> Set) (x : F Nat) : Id H (hide (F Unit) x) (hide (F Nat) x) = refl
fun trans : [a, b, c : H] -> Id H a b -> Id H b c -> Id H a c { trans a .a c refl q = q }
fun no : Id H (hide Nat 0) (hide Nat 1) -> Empty { no () }
let boom : Empty = no (trans (hide Nat 0) (hide Unit unit) (hide Nat 1) (l (\ X -> X) 0) (l2 (\ X -> X) 1))
