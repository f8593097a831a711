-- flags: --safe
-- `case` splits a size that a pair keeps, and on which its type depends.

data Empty {}
data Nat { zero; succ (n : Nat) }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
let P = (i : Size) & SNat i & Set
fun Fin : P -> Set { Fin (i, n, X) = Lt i # }
let fin (p : P) : Fin p = case p { (.($k), sz k, X) -> lt $k eq; (.($k), ss k n, X) -> lt $k eq }
let boom : Empty = irr # (fin (#, sz #, Nat))
