-- flags: --safe
-- A `_` that is the size of a projected stream is `#`.

data Nat { zero; suc (n : Nat) }
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i } fields head, tail
cofun ones : [i : Size] -> Stream Nat i { ones ($ i) = next Nat _ (suc zero) (ones _) }
eval let r : Nat = head Nat _ (tail Nat _ (ones _))
