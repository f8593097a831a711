-- flags: --safe
-- The forced argument of an input is too large for its type.

data Empty {}
data Nat { zero; succ (n : Nat) }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
fun none : SNat 0 -> Empty { none () }
data Z : SNat # -> Set { z (n : SNat 0) : Z n }
fun no : [m : SNat #] -> Z m -> Empty { no .n (z n) = abs Empty (none n) }
fun main : Z (sz #) -> Nat { main p = abs Nat (no (sz #) p) }
