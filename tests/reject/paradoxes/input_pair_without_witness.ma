-- flags: --safe
-- The type of an input mentions an erased value that does not exist.

data Empty {}
data Nat { zero; succ (n : Nat) }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
data Tag [e : Empty] { tag }
fun main : ([e : Empty] & Tag e) -> Nat { main (e, x) = abs Nat e }
