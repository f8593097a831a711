-- flags: --safe
-- A covariant equality takes functions that ignore a size to a domain where others equal them.

data Empty {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
data Eq ++(A : Set 1) (a : A) : A -> Set { eq : Eq A a a }
let p : Eq (([Size] -> Set) -> Set) (\ F -> F 1) (\ F -> F 0) = eq
fun at : (f, g : (Size -> Set) -> Set) -> Eq (Empty -> Set) f g -> f (\ i -> SNat i) -> g (\ i -> SNat i) { at f .f eq x = x }
fun none : SNat 0 -> Empty { none () }
let boom : Empty = none (at (\ F -> F 1) (\ F -> F 0) p (sz 0))
