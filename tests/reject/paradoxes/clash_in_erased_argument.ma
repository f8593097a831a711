-- flags: --safe
-- A function meets an erased argument of another type, and a clash there picks a later clause.

data Empty {}
data Unit { unit }
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data V : Bool -> Set { a [u : Unit] : V true; b : V false }
data H { hide [x : Bool] (g : [V x] -> Bool) }
fun f : [V true] -> Bool { f (a u) = true; f v = false }
data Is : H -> Set { is : Is (hide true f) }
let move (u : V true) : Is (hide false (\ v -> f u)) = is
fun no : (g : [V false] -> Bool) -> Is (hide false g) -> Id Bool (g b) true -> Empty {}
let boom : Empty = no (\ v -> true) (move (a unit)) refl
