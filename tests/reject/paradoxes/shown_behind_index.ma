-- flags: --safe
-- A function of a bounded size is shown from behind a forced type.

data Empty {}
data Nat { zero; succ (n : Nat) }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
fun none : SNat 0 -> Empty { none () }
data D : Set -> Set { d [A : Set] (x : A) : D (A -> Nat) }
cofun mk : [i : Size] -> (SNat i -> Empty) -> [j < i] -> Nat { mk i no j = abs Nat (no (sz j)) }
eval let h : D (([j < 0] -> Nat) -> Nat) = d ([j < 0] -> Nat) (mk 0 none)
