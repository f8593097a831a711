-- flags: --safe
-- An erased term chooses between a unit type and another, under a lambda.

data Empty {}
data Unit { unit }
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Eq [A : Set] (a : A) : A -> Set { eq : Eq A a a }
fun T : Bool -> Set { T true = Unit; T false = Bool }
let G [b : Bool] : Set = Eq (T b -> T b -> T b) (\ x y -> x) (\ x y -> y)
let move (F : [Bool] -> Set) (p : F true) : F false = p
fun at : (f, g : Bool -> Bool -> Bool) -> Eq (Bool -> Bool -> Bool) f g -> Id Bool (f true false) (g true false) { at f .f eq = refl }
fun no : Id Bool true false -> Empty { no () }
let boom : Empty = no (at (\ x y -> x) (\ x y -> y) (move G eq))
