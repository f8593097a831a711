-- flags: --safe
-- Past an erased type, an erased argument is compared with a kept one.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Eq [A : Set] (a : A) : A -> Set { eq : Eq A a a }
let p : Eq (([Bool] -> Bool) -> Bool) (\ f -> f true) (\ f -> f true) = eq
fun at : (f, g : (Bool -> Bool) -> Bool) -> Eq ((Bool -> Bool) -> Bool) f g -> Id Bool (f (\ x -> x)) (g (\ x -> x)) { at f .f eq = refl }
fun no : Id Bool true false -> Empty { no () }
let boom : Empty = no (at (\ f -> f true) (\ f -> f false) p)
