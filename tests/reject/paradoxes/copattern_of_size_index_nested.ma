-- flags: --safe
-- A corecursion crosses data with a size index, and a box, by copatterns.

data Empty {}
codata Co ++(A : Set) { co (out : A) } fields out
data Box ++(A : Set) { box (un : A) } fields un
data D : +Size -> Set { d [i : Size] (c : Box (Co (D i))) : D $i } fields c
cofun x : D # { x .c .un = co x }
fun no : [i : Size] -> |i| -> D i -> Empty { no .($j) (d j y) = no j (y .un .out) }
let boom : Empty = no # x
