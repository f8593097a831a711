-- flags: --safe
-- A function on tuples meets a value of another type, which clashes with its pattern.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Box { box (un : Bool) }
fun T : Bool -> Set { T true = Box; T false = Bool }
data H { hide [x : Bool] (g : T x -> Bool) }
fun f : Box -> Bool { f (box c) = true; f v = false }
data Is : H -> Set { is : Is (hide true f) }
let G [x : Bool] : Set = Is (hide x (\ y -> true))
let move (F : [Bool] -> Set) (p : F true) : F false = p
fun no : (g : Bool -> Bool) -> Is (hide false g) -> Id Bool (g true) true -> Empty {}
let boom : Empty = no (\ y -> true) (move G is) refl
