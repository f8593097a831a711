-- flags: --safe
-- A stream of pairs of streams is coinductive.

data Nat { zero; suc (n : Nat) }
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i } fields head, tail
cofun reset : [i : Size] -> Stream (Nat & Stream Nat i) i -> Stream (Nat & Stream Nat i) i
{ reset ($i) (next .i (n, s) r) = next i (zero, s) r }
