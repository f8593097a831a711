-- flags: --safe
-- A corecursion crosses, by a copattern, data that has a size index without being `sized`.

data Empty {}
codata Co ++(A : Set) { co (out : A) } fields out
data D : +Size -> Set { d [i : Size] (c : Co (D i)) : D $i } fields c
cofun x : D # { x .c = co x }
fun no : [i : Size] -> D i -> Empty { no .($j) (d j y) = no j (y .out) }
let boom : Empty = no # x
