-- flags: --safe
-- The numeral 0 looks like a constructor of another type, which the termination check takes for the same.

data Empty {}
data Nat { zero; succ (n : Nat) }
data IsZero : Nat -> Set { yes : IsZero zero }
data Two { two (m, n : Nat) (e : IsZero m) }
let big : Two = two 0 5 yes
fun f : (n : Nat) -> Two -> IsZero n -> Empty { f 0 (two m n e) p = f m big e }
let boom : Empty = f 0 big yes
