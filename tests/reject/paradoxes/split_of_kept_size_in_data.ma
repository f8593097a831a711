-- flags: --safe
-- A clause splits a size that a pair inside a constructor keeps.

data Empty {}
data Nat { zero; succ (n : Nat) }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
data P : Set 1 { pk (p : (i : Size) & SNat i & Set) }
fun Fin : P -> Set { Fin (pk (i, n, X)) = Lt i # }
fun fin : (p : P) -> Fin p { fin (pk (.($k), sz k, X)) = lt $k eq; fin (pk (.($k), ss k n, X)) = lt $k eq }
let boom : Empty = irr # (fin (pk (#, sz #, Nat)))
