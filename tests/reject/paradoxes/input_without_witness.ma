-- flags: --safe
-- A constructor of an input takes an erased value from an index that nothing gives.

data Empty {}
data Nat { zero; succ (n : Nat) }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
data Is : Empty -> Set { it (e : Empty) : Is e }
data D { d [e : Empty] (x : Is e) }
fun main : D -> Nat { main (d e x) = abs Nat e }
