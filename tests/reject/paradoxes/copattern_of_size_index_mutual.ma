-- flags: --safe
-- A mutual corecursion crosses data with a size index by a copattern.

data Empty {}
codata Co ++(A : Set) { co (out : A) } fields out
data Unit { unit }
data D : +Size -> Set { d [i : Size] (c : Co (D i)) : D $i } fields c
mutual { cofun x : Unit -> D # { x u .c = y u }
cofun y : Unit -> Co (D #) { y u = co (x u) } }
fun no : [i : Size] -> D i -> Empty { no .($j) (d j z) = no j (z .out) }
let boom : Empty = no # (x unit)
