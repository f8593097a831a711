-- flags: --safe
-- In the paper a projection is given the size below that of its subject.

data Nat { zero; suc (n : Nat) }
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i } fields head, tail
let rest [i : Size] (s : Stream Nat $i) : Stream Nat i = tail Nat i s
let rest2 [i : Size] (s : Stream Nat $i) : Stream Nat i = tail Nat _ s
