-- flags: --safe
-- `main` needs a finite size, and the command line gives it `#`.

data Empty {}
data Nat { zero; succ (n : Nat) }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
fun no : [i : Size] -> Eq # i -> Lt i $i -> Empty { no .# eq p = irr # p }
fun main : [i : Size] -> Eq # i -> Nat { main i e = abs Nat (no i e (lt i eq)) }
