-- A size that may reach `i` carries a discontinuous variable past `case i`.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i } fields head, tail
let F (k : Size) : Set = Stream Nat k -> Stream Nat #
cofun f : [i : Size] -> |i| -> [k <= i] -> (Stream Nat k -> Stream Nat #) -> Stream Nat i
{ f i k g = case i { $j -> g (next j zero (f j j (\ s -> g (next j zero s) .tail))) } }
eval let boom : Nat = f # # (\ s -> s .tail) .head
