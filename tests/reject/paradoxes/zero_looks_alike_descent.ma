-- flags: --safe
-- The numeral 0 looks like any constructor that is no successor, so the termination check takes a large value to equal it.

data Empty {}
data Nat { zero; succ (n : Nat) }
data IsZero : Nat -> Set { yes : IsZero zero }
data Box { box (n : Nat) (e : IsZero n) }
let big : Box = box 0 yes
fun f : (n : Nat) -> Box -> IsZero n -> Empty { f 0 (box n e) p = f n big e }
let boom : Empty = f 0 big yes
