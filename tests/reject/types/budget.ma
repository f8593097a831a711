-- flags: --budget 100000
-- A loop under `trustme` ends at the budget, which `fail` does not take for a verdict.

data Nat { zero; succ : Nat -> Nat }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

trustme fun spin : Nat -> Nat { spin n = spin n }
let looping : Id Nat (spin 0) 0 = refl
fail let hidden : Id Nat (spin 1) 0 = refl
