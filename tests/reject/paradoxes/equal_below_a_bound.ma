-- flags: --safe
-- Two families of types agree below a bound, and count as equal at all sizes.

data Empty {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
data Eq (K : Set 1) (a : K) : K -> Set { eq : Eq K a a }
fun at : (F, G : Size -> Set) -> [i : Size] -> Eq ((j <= i) -> Set) F G -> F $i -> G $i { at F .F i eq x = x }
fun none : SNat 0 -> Empty { none () }
let lower (i : Size) (n : SNat (max i $i)) : SNat i = at (\ j -> SNat (max i j)) (\ j -> SNat i) i eq n
let boom : Empty = none (lower 0 (sz 0))
