-- flags: --safe
-- A `_` descends in whichever component of a measure must.

data Bool : Set { true : Bool; false : Bool }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
mutual {
fun ev : [i : Size] -> |i, 1| -> SNat i -> Bool { ev i n = ev' i n }
fun ev' : [i : Size] -> |i, 0| -> SNat i -> Bool { ev' i (sz (i > j)) = true; ev' i (ss (i > j) n) = ev _ n } }
