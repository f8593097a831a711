-- A definition with an error keeps its type, and proofs that needed its value stay quiet.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

fun double : Nat -> Nat { double zero = true; double (succ n) = succ (succ (double n)) }
let two : Nat = false
let proof : Id Nat (double two) 4 = refl
let independent : Bool = double two
