-- flags: --safe
-- Of two bounds in a row in the type of main, only the first is proved.

data Empty {}
data Nat { zero; succ (n : Nat) }
data Eq (i : Size) : Size -> Set { same : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun forth : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { forth P i .i same x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (forth (\ x -> Lt x x) k l e (lt l e)) }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
cofun main : [i, k : Size] -> (e : Eq i k) -> |i| <= |#| -> |k| < |i| -> Nat
{ main i k e = abs Nat (irr k (forth (\ x -> Lt k x) i k e (lt k same))) }
