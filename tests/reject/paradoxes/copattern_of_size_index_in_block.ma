-- flags: --safe
-- A corecursion crosses data with a size index, in the block that declares it.

data Empty {}
codata Co ++(A : Set) { co (out : A) } fields out
mutual { data D : +Size -> Set { d [i : Size] (c : Co (D i)) : D $i } fields c
cofun x : D # { x .c = co x } }
fun no : [i : Size] -> D i -> Empty { no .($j) (d j y) = no j (y .out) }
let boom : Empty = no # x
