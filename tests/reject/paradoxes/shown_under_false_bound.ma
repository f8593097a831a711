-- flags: --safe
-- No numeral is a size, so shown values are not looked at; but |#| < |#| is false, and showing runs what lies under it.

data Empty {}
data Unit { unit }
data Nat { zero; succ (n : Nat) }
data Eq (i : Size) : Size -> Set { same : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun forth : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { forth P i .i same x = x }
cofun g : [i, j : Size] -> |j| < |i| -> Eq i j -> |i| -> Nat
{ g i j e = case forth (\ x -> Lt j x) i j e (lt j same) { (lt l e') -> g j l e' } }
let P (i, j : Size) : Set = (u : Unit) & (|j| < |i| -> Nat)
cofun junk : [i, k : Size] -> Eq i k -> P i k { junk i k e = (unit, g i k e) }
eval let out : P # # = junk # # same
