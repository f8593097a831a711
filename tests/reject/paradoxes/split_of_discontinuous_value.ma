-- flags: --safe
-- The value whose size is split must itself be continuous.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
sized data D (k : Size) : Size -> Set { d : [i : Size] -> (e : Eq # k) -> D k $i }
fun again : [j : Size] -> Eq # $j -> D j j { again .# eq = d # eq }
fun loop : [i : Size] -> D i i -> Empty { loop .($j) (d j e) = loop j (again j e) }
let boom : Empty = loop # (d # eq)
