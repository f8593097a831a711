data Bool : Set
{ true : Bool
  false : Bool
}
data Nat { zero; suc (n : Nat) }
fun pred : Nat -> Nat
{ pred zero = zero
  pred (suc n) = n
}
