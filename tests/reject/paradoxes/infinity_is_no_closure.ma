-- flags: --safe
-- A sized constructor takes # for any monotone argument, but one that ranges over all j < # exists only at #.

data Empty {}
data Eq (i : Size) : Size -> Set { refl : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i refl x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
sized data D : Size -> Set { c : [i : Size] -> ([j < #] -> Lt j i) -> D $i }
fun elim : [i : Size] -> D i -> Empty { elim i (c (i > j) p) = irr j (p j) }
let boom : Empty = elim # (c # (\ j -> lt j refl))
