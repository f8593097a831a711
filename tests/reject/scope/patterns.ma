data Nat { zero; suc (n : Nat) }
data Empty {}
fun twice : Nat -> Nat -> Nat { twice n n = n }
fun global : Set -> Set { global Nat = Nat }
fun body : Empty -> Nat { body () = zero }
fun none : Nat -> Nat { none n }
let branch (n : Nat) : Nat = case n { zero; (suc m) -> m }
