-- flags: --safe
-- Eta at Unit is not stable under an erased type: two stuck types count as alike, and one becomes Unit.

data Empty {}
data Unit { unit }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
let move [A, B : Set] (p : Id (A -> A -> A) (\ x y -> x) (\ x y -> y)) : Id (B -> B -> B) (\ x y -> x) (\ x y -> y) = p
fun at : (f, g : Bool -> Bool -> Bool) -> Id (Bool -> Bool -> Bool) f g -> Id Bool (f true false) (g true false) { at f .f refl = refl }
fun no : Id Bool true false -> Empty { no () }
let boom : Empty = no (at (\ x y -> x) (\ x y -> y) (move Unit Bool refl))
