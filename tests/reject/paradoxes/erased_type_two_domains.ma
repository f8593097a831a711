-- flags: --safe
-- Past an erased type, two functions are compared at the domain of the left one only.

data Empty {}
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
data V : Bool -> Set { a : V true; b : V false }
fun G : V false -> Bool { G b = false; G v = true }
let p : Id (V true -> Bool) (\ v -> true) (\ v -> true) = refl
fun at : (f, g : V false -> Bool) -> Id (V false -> Bool) f g -> Id Bool (f b) (g b) { at f .f refl = refl }
fun no : Id Bool true false -> Empty { no () }
let boom : Empty = no (at (\ v -> true) G p)
