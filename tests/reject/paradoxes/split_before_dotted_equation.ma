-- flags: --safe
-- A dotted constructor says that a size is `#` only after another has split it.

data Empty {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Two (k, i : Size) { two (e : Eq # k) (n : SNat i) }
fun again : [j : Size] -> Eq # $j -> Two j j { again .# eq = two eq (sz #) }
fun loop : [i, k : Size] -> Eq k i -> SNat i -> Eq # k -> Empty
{ loop .($j) .($j) (.eq) (sz j) e = case again j e { (two q n) -> loop j j eq n q } }
let boom : Empty = loop # # eq (sz #) eq
