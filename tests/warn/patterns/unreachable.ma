-- A clause that earlier ones cover is never used.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}

fun covered : Bool -> Nat { covered true = 0; covered false = 1; covered b = 2 }
fun byIndices : Vec Bool 0 -> Nat { byIndices vnil = 0; byIndices v = 1 }
let branches (n : Nat) : Nat = case n { m -> 0; 3 -> 1 }
