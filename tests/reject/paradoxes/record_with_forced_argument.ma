-- A record takes a forced argument from the index only if it has the right type.

data Empty : Set {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
data D : SNat # -> Set { c (x : SNat 0) : D x }
fun e : [SNat 0] -> Empty { e () }
fun no : [y : SNat #] -> D y -> Empty { no .x (c x) = e x }
let boom : Empty = no (sz #) record {}
