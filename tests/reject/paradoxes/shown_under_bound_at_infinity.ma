-- flags: --safe
-- Shown values are judged at j = # for [j < #], where a bound holds that is false for every finite j.

data Empty {}
data Unit { unit }
data Nat { zero; succ (n : Nat) }
data Eq (i : Size) : Size -> Set { same : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P j -> P i { back P i .i same x = x }
fun forth : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { forth P i .i same x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (forth (\ x -> Lt x x) k l e (lt l e)) }
let zeroSize : Eq 0 0 = same
fun abs : [A : Set] -> [Empty] -> A { abs A () }
let P (i : Size) : Set = [j < #] -> (u : Unit) & (|i| <= |j| -> Nat)
cofun junk : [i : Size] -> Eq i # -> P i { junk i e j = (unit, abs Nat (irr i (back (\ x -> Lt i x) i # e (lt i same)))) }
eval let out : P # = junk # same
