-- A type computed from a value: the first argument of `total` says how many more it takes.
--
-- flags: --prelude --safe
-- out: none = 0
-- out: three = 60

fun Adder : Nat -> Set
{ Adder zero = Nat
; Adder (succ n) = Nat -> Adder n
}

fun totalFrom : Nat -> (count : Nat) -> Adder count
{ totalFrom sofar zero = sofar
; totalFrom sofar (succ count) = \ x -> totalFrom (add sofar x) count
}

let total (count : Nat) : Adder count = totalFrom 0 count

eval let none : Nat = total 0
eval let three : Nat = total 3 10 20 30

-- The checker computes too, so a test can be a proof.
let tested : Id Nat (total 2 1 2) 3 = refl
