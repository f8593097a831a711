-- flags: --safe
-- The hypothesis of a dotted constructor proves the bound under which it is confirmed.

data Empty {}
data Unit { unit }
data Eq (i : Size) : Size -> Set { same : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun forth : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { forth P i .i same x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (forth (\ x -> Lt x x) k l e (lt l e)) }
data G (i, k : Size) { c [j < i] (e : Eq k j); d }
data IsC (i, k : Size) : G i k -> Set { isc [j < i] (e : Eq k j) : IsC i k (c j e) }
let P (i, k : Size) (x : G i k) : Set = (u : Unit) & (|k| < |i| -> IsC i k x)
cofun junk : [i, k : Size] -> Eq i k -> P i k d { junk i k e = (unit, irr k (forth (\ x -> Lt k x) i k e (lt k same))) }
fun f : [i, k : Size] -> [x : G i k] -> P i k x -> Lt k i { f i k (.c .k same) (u, isc .k same) = lt k same }
let boom : Empty = irr 0 (f 0 0 d (junk 0 0 same))
