-- flags: --safe
-- `#` may instantiate `< #` where the rest of the type is semi-continuous.

data Nat { zero; succ : Nat -> Nat }
data Maybe ++(A : Set) { nothing; just : A -> Maybe A }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

record Flow -(i : Size) { flow (now : Nat) (then : [j < i] -> Flow j) } fields now, then
let rest (f : Flow #) : Flow # = f .then #
let pack (n : Count #) : [j < #] & Maybe (Count j) = (#, just n)
let unfold [i : Size] (f : Flow $i) : Flow i = f .then i
let atInfinity (f : Flow #) : Flow # = unfold # f
