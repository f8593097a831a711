data Nat { zero; suc (n : Nat) }
fun pred : Nat -> Nat { pred zero = zero; perd (suc n) = n }
fun qualified : Nat -> Nat { qualified Nat.zero = zero }
fun arrow : Nat -> Nat { arrow n -> n }
