-- Missing patterns are listed, as deep as the clauses go.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data List ++(A : Set) { nil; cons : A -> List A -> List A }
data Maybe ++(A : Set) { nothing; just : A -> Maybe A }
data Fin : Nat -> Set
{ first : [n : Nat] -> Fin (succ n)
; later : [n : Nat] -> Fin n -> Fin (succ n)
}

fun pairs : Bool -> Bool -> Nat { pairs true true = 0; pairs false false = 1 }
fun deep : List Nat -> Nat { deep nil = 0; deep (cons (succ n) nil) = n }
fun numerals : Nat -> Nat { numerals 0 = 1; numerals 5 = 2 }
fun indexed : [n : Nat] -> Fin (succ (succ n)) -> Nat { indexed n (first .(succ n)) = 0 }
let branches (p : Maybe Bool & Bool) : Nat = case p { (just true, b) -> 0; (nothing, b) -> 1 }
record Point { point (x : Nat) (y : Nat) } fields x, y
fun copatterns : Point { copatterns .x = 1 }
let written : Point = record { y = 1 }
fun postulate : Nat -> Nat {}
