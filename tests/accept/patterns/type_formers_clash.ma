-- flags: --safe
-- A data type is no pair type.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }
data G : Set -> Set { gn : G Nat; gp [A, B : Set] (a : G A) (b : G B) : G (A & B); gl [A : Set] (a : G A) : G (List A) }
fun un : [A : Set] -> G (List A) -> G A { un A (gl .A a) = a }
