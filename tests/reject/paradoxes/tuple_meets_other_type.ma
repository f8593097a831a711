-- flags: --safe
-- A function that rebuilds a tuple is applied to another value, and its result clashes with that.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Box { box (un : Bool) } fields un
fun T : Bool -> Set { T true = Box; T false = Bool }
data H { hide [x : Bool] (g : T x -> T x) }
let rebuild : Box -> Box = \ y -> box (y .un)
data Is : H -> Set { is : Is (hide true rebuild) }
let G [x : Bool] : Set = Is (hide x (\ y -> y))
let move (F : [Bool] -> Set) (p : F true) : F false = p
fun no : (g : Bool -> Bool) -> Is (hide false g) -> Id Bool (g true) true -> Empty {}
let boom : Empty = no (\ y -> y) (move G is) refl
