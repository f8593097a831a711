-- A value that flows into a unit type is shown as the unit.
-- out: a = unit

data Nat { zero; succ : Nat -> Nat }
data Unit { unit }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }

eval let a : Unit = plus 1 1
