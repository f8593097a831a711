-- flags: --safe
-- Two inputs of `main` share a type through a singleton, and each chooses another.

data Empty {}
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data Same (A : Set) : Set -> Set { same : Same A A }
fun no : Same Nat Bool -> Bool { no () }
fun tr : [A : Set] -> Same Nat A -> Same Bool A -> Same Nat Bool { tr .Bool p same = p }
let main [A : Set] [B : <A : Set>] (p : Same Nat A) (q : Same Bool B) : Bool = no (tr A p q)
