-- An erased index does not show which constructor built a value.

data Bool : Set { true : Bool; false : Bool }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
data E : [b : Bool] -> Set { e1 : E true; e2 : E false }
data T : [b : Bool] -> Set { t1 (n : Nat) : T true; t2 (f : Nat -> Nat) : T false } fields n, f
let x : T true = t1 3
eval let y : Nat = x .n
let z : T true = t2 succ
eval let boom : Nat = z .n
