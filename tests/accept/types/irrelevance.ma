-- flags: --safe
-- Erased arguments are skipped in comparisons.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

data Positive { positive : Nat -> [Bool] -> Positive }
let same : Id Positive (positive 1 true) (positive 1 false) = refl
let skipped (f : [Nat] -> Bool) : Id Bool (f 0) (f 1) = refl
let sizes [i : Size] : Id (Count #) (none i) (none #) = refl
let pairs : Id ([Nat] & Bool) (0, true) (1, true) = refl
