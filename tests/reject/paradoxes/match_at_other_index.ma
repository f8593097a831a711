-- flags: --safe
-- Under a lambda, a match takes its argument for the one constructor of the domain.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Eq [A : Set] (a : A) : A -> Set { eq : Eq A a a }
data V : Bool -> Set { a : V true; b : V false }
fun tag : [x : Bool] -> V x -> Bool { tag .true a = true; tag .false b = false }
let G [x : Bool] : Set = Eq (V x -> Bool) (\ v -> tag x v) (\ v -> true)
let move (F : [Bool] -> Set) (p : F true) : F false = p
fun at : (f, g : V false -> Bool) -> Eq (V false -> Bool) f g -> Id Bool (f b) (g b) { at f .f eq = refl }
fun no : Id Bool false true -> Empty { no () }
let boom : Empty = no (at (\ v -> tag false v) (\ v -> true) (move G eq))
