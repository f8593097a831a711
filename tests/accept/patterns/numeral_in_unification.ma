-- flags: --safe
-- A numeral unifies with its constructor form.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Fin : Nat -> Set { fz [n : Nat] : Fin (succ n); fs [n : Nat] (i : Fin n) : Fin (succ n) }
data IsOne : Fin 2 -> Set { one : IsOne 1 }
fun z : IsOne (fs 1 (fz 0)) -> Nat { z one = 0 }
