-- flags: --safe
-- The command line gives `#` for a bounded size, and so reads a value of an empty type.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
let main (p : Lt # #) : Empty = irr # p
