-- flags: --safe
-- Fields of a codata record are compared without types, so a pair with an erased witness crosses from a type that ignores sizes to one that does not.

data Empty {}
data Bool { true; false }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
data Eq [A : Set 1] (a : A) : A -> Set { eq : Eq A a a }
fun none : SNat 0 -> Empty { none () }
fun U : Bool -> Set 1 { U true = ([Size] -> Set) -> Set; U false = (Size -> Set) -> Set }
let S : Set 1 = [b : Bool] & U b
codata C : Set 1 { c (h : S) } fields h
data Same [A : Set 1] (a : A) : [B : Set 1] -> B -> Set { same : Same A a A a }
fun Holds : S -> Set { Holds (b, x) = Same (U false) (\ F -> F 1) (U b) x }
fun move : [x, y : C] -> Eq C x y -> Holds (x .h) -> Holds (y .h) { move x .x eq p = p }
fun step : [x, y : S] -> Eq S x y -> Holds x -> Holds y { step x .x eq p = p }
let p1 : Holds (false, \ F -> F 1) = same
let p2 : Holds (true, \ F -> F 1) = move (record { h = (false, \ F -> F 1) }) (record { h = (true, \ F -> F 1) }) eq p1
let p3 : Holds (true, \ F -> F 0) = step (true, \ F -> F 1) (true, \ F -> F 0) eq p2
let p4 : Holds (false, \ F -> F 0) = move (record { h = (true, \ F -> F 0) }) (record { h = (false, \ F -> F 0) }) eq p3
fun at : [f, g : U false] -> Same (U false) f (U false) g -> f (\ i -> SNat i) -> g (\ i -> SNat i) { at f .f same x = x }
let boom : Empty = none (at (\ F -> F 1) (\ F -> F 0) p4 (sz 0))
