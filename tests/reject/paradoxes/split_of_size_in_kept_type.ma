-- flags: --safe
-- A constructor keeps a type that an equation ties to its size, which is then split.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Same (A : Set) : Set -> Set { same : Same A A }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
data P : Set 1 { pk [i : Size] (X : Set) (e : Same (Lt i #) X) (n : SNat i) }
fun Kept : P -> Set { Kept (pk i X e n) = X }
fun get : (p : P) -> Kept p { get (pk .($k) .(Lt $k #) same (sz k)) = lt $k eq }
let boom : Empty = irr # (get (pk # (Lt # #) same (sz #)))
