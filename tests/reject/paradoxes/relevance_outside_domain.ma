-- flags: --safe
-- Functions into a small type are compared across types, though they hold types outside their domain.

data Empty {}
data Bool { true; false }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun none : SNat 0 -> Empty { none () }
fun U : Bool -> Set 1 { U true = Bool; U false = Set }
let Small : Set = <true : Bool> -> Bool
data Same [A : Set 1] (a : A) : A -> Set { same : Same A a a }
fun pick : Set -> (b : Bool) -> U b { pick A true = true; pick A false = A }
let Fn (D : Set 1) (R : Set 1) : Set 1 = D -> R
let p : Same (Fn ([Size] -> Set) Small) (\ F -> pick (F 0)) (\ F -> pick (F 0)) = same
fun at : (f, g : (Size -> Set) -> (b : Bool) -> U b) -> Same (Fn (Size -> Set) Small) f g -> f (\ i -> SNat i) false -> g (\ i -> SNat i) false { at f .f same x = x }
let boom : Empty = none (at (\ F -> pick (F 1)) (\ F -> pick (F 0)) p (sz 0))
