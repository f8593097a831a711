data Short (A, B : Set) { short : Short A }
data Lambda (F : Set -> Set) { lambda : Lambda (\ A -> A) }
data Nat { zero; suc (n : Nat) }
data Replaced (n : Nat) { replaced (m : Replaced n) : Replaced zero }
