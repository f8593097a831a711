-- A stream whose size is 0 at every `i` would never produce.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i } fields head, tail
cofun w : [i : Size] -> Stream Nat i { w ($ i) = next i 0 (w i) }
cofun z : [i : Size] -> Stream Nat 0 { z ($ i) = z i }
eval let e = z #
