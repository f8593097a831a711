-- A bound on the size is not continuous.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i } fields head, tail
cofun f : [k : Size] -> (Stream Nat k -> Stream Nat #) -> [i : Size] -> |k| <= |i| -> Stream Nat i
{ f k g ($ j) = g (next j zero (f j (\ s -> g (next j zero s) .tail) j)) }
eval let boom : Nat = f # (\ s -> s .tail) # .head
