data Nat { zero; suc (n : Nat) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
pattern one = suc zero
pattern plusTwo n = suc (suc n)
pattern three = plusTwo one
pattern swapped a b = b, a
pattern positive = suc _

fun minusTwo : Nat -> Nat { minusTwo (plusTwo n) = n; minusTwo _ = zero }
fun sign : Nat -> Nat { sign positive = one; sign zero = zero }
let matched : Id Nat (minusTwo three) one = refl
let wildcard : Id Nat (sign three) one = refl

-- Missing arguments become lambdas, which capture nothing.
let partial (b : Nat) : Nat -> Nat & Nat = swapped b
let swaps : Id (Nat & Nat) (partial 1 2) (2, 1) = refl

-- A dot pattern sees the variables after it, in a synonym too.
pattern same n = .n, n, refl
fun both : (a : Nat) & (b : Nat) & Id Nat a b -> Nat { both (same n) = n }
let copied : Id Nat (both (same three)) three = refl
