-- flags: --safe
-- Under a false bound a cofun is an infinite number, but unification says that x = succ x clashes.

data Empty {}
data Unit { unit }
data Nat { zero; succ (n : Nat) }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
data Eq (i : Size) : Size -> Set { same : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun forth : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { forth P i .i same x = x }
cofun g : [i, j : Size] -> |j| < |i| -> Eq i j -> |i| -> Nat
{ g i j e = case forth (\ x -> Lt j x) i j e (lt j same) { (lt l e') -> succ (g j l e') } }
let P [m : Size] (i, j : Size) : Set = (u : Unit) & (|j| < |i| -> Nat)
fun inf : [i, j : Size] -> [m < i] -> Eq i j -> P m i j { inf i j m e = (unit, g i j e) }
fun s : [i, j : Size] -> [m < i] -> P m i j -> P m i j { s i j m (u, x) = (u, succ x) }
fun no : [i, j : Size] -> [m < i] -> (p : P m i j) -> Id (P m i j) p (s i j m p) -> Empty { no i j m (u, x) () }
let boom : Empty = no 1 1 0 (inf 1 1 0 same) refl
