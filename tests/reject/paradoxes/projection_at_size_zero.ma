-- flags: --safe
-- A bare projection takes a field of sized codata at the size 0.

data Empty {}
data Nat { zero; succ (n : Nat) }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
fun none : SNat 0 -> Empty { none () }
sized codata S : Size -> Set { s : [i : Size] -> (hd : Empty) -> S $i } fields hd
cofun mk : [i : Size] -> (SNat i -> Empty) -> S i { mk ($ i) no = s i (no (sz i)) }
let get : S 0 -> Empty = hd
eval let n : Nat = abs Nat (get (mk 0 none))
