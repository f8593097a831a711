-- flags: --safe
-- Two inputs each choose the type that they share.

data Empty {}
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
data Is (A : Set) : Set -> Set { it : Is A A }
fun no : Is Nat Bool -> Empty { no () }
fun main : [A : Set] -> Is Nat A -> Is A Bool -> Nat { main .Nat it q = abs Nat (no q) }
