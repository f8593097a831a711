-- flags: --safe
-- A record counts as coinductive (trivial at size 0) although its forced argument needs a size below i.

data Empty {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
data R (i : Size) : SNat # -> Set { r (x : SNat i) : R i x }
cofun f : [i : Size] -> R i (sz #) { f ($ i) = r (sz i) }
fun none : [SNat 0] -> Empty { none () }
fun out : [y : SNat #] -> R 0 y -> Empty { out .x (r x) = none x }
let boom : Empty = out (sz #) (f 0)
