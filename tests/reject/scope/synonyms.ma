data Nat { zero; suc (n : Nat) }
pattern unused n = zero
pattern unbound = suc n
pattern repeated n n = suc n
pattern next n = suc n
pattern never = suc ()
fun few : Nat -> Nat { few next = zero }
let absurd : Nat = never
pattern below j = (j < #)
fun bounded : Size -> Nat { bounded (below zero) = zero }
