-- flags: --safe
-- `--safe` refuses whatever is taken on trust.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}

fun axiom : Empty {}
fun partial : Bool -> Nat { partial true = 1 }
trustme let fine : Nat = 1
impredicative let Church : Set = [A : Set] -> A -> A
fun main : [Empty] -> Nat { main () }
