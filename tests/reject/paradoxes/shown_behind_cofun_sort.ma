-- flags: --safe
-- A `cofun` abbreviates `Set`, and hides a stream of the size 0 that is shown.

data Empty {}
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> (now : A) -> (then : Stream A i) -> Stream A $i }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
fun none : SNat 0 -> Empty { none () }
cofun S : Set 1 { S = Set }
data Box (A : S) { box (a : A) }
cofun z : [i : Size] -> (SNat i -> Empty) -> Stream Empty i { z ($ i) k = next i (k (sz i)) (z i k) }
eval let x : Box (Stream Empty 0) = box (z 0 none)
