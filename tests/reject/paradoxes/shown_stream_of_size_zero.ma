-- flags: --safe
-- Showing a stream of the size 0 runs a step that exists only for larger sizes.

data Empty {}
data Nat { zero; succ (n : Nat) }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
sized codata Stream : Size -> Set { next : [i : Size] -> Nat -> Stream i -> Stream $i }
fun none : SNat 0 -> Empty { none () }
cofun bad : [i : Size] -> (SNat i -> Empty) -> Stream i { bad ($ i) no = no (sz i) }
eval let shown : Stream 0 = bad 0 none
