-- Subtyping moves a monotone index, so matching could otherwise prove any two types equal.

data Nat { zero; succ : Nat -> Nat }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

data Equal (A : Set) : +Set -> Set { same : Equal A A }
data Consumer : +Size -> Set { consumer : [i : Size] -> (Count i -> Nat) -> Consumer i }
data Exactly : +Size -> Set { exactly : Exactly 0 }
