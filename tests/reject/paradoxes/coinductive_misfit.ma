-- flags: --safe
-- A record counts as coinductive although its index is too large for its forced argument.

data Empty {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
data R : SNat # -> Set { r (x : SNat 0) : R x }
cofun f : [i : Size] -> R (sz #) { f ($ i) = f i }
fun none : [SNat 0] -> Empty { none () }
fun out : [y : SNat #] -> R y -> Empty { out .x (r x) = none x }
let boom : Empty = out (sz #) (f #)
