-- flags: --safe
-- A field splits the size of its constructor, which is then raised to an index that may be `#`.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
data D : +Size -> Set { c [j : Size] (n : SNat j) : D j }
fun fin : [i : Size] -> D $i -> Lt i # { fin .k (c .($k) (sz k)) = lt k eq; fin .k (c .($k) (ss k n)) = lt k eq }
let boom : Empty = irr # (fin # (c # (sz #)))
