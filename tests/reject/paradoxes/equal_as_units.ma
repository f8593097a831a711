-- flags: --safe
-- Lists that are equal as lists of units may differ.

data Empty : Set {}
data Unit : Set { unit : Unit }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }
fun up : (x, y : List Nat) -> Id (List Unit) x y -> Id (List Nat) x y { up x .x refl = refl }
fun no : Id (List Nat) (cons 0 nil) (cons 1 nil) -> Empty { no () }
let a : List Nat = cons 0 nil
let b : List Nat = cons 1 nil
let boom : Empty = no (up a b refl)
