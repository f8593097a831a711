-- flags: --safe
-- `_` takes the least size that fits, or else the greatest.

data Nat { zero; succ : Nat -> Nat }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

fun copy : [i : Size] -> Count i -> Count i { copy i (none (i > j)) = none _; copy i (more (i > j) n) = more _ (copy _ n) }
cofun ones : [i : Size] -> Stream Nat i { ones ($ i) = next _ 1 (ones _) }
let two : Count # = more _ (more _ (none _))
let second [i : Size] (s : Stream Nat $$i) : Stream Nat _ = s
let level : Set _ = Set
