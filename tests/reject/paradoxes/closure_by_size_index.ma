-- flags: --safe
-- A sized type with a size as its index has no stage at which it closes.

data Empty {}
sized data D : Size -> Size -> Set { c : [i : Size] -> [k : Size] -> ([l < k] -> D i l) -> D $i k }
cofun all : [k : Size] -> |k| -> D # k { all k = c # k (\ l -> all l) }
fun no : [i : Size] -> D i i -> Empty { no i (c (i > j) .i f) = no j (f j) }
let boom : Empty = no # (all #)
