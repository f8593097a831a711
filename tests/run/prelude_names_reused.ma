-- Any name of the prelude may get a new meaning, of any kind.
-- flags: --prelude --safe
-- out: function = 5
-- out: library = cons 0 nil
-- out: constructor = map 3
-- out: projection = (2, 4)
-- out: overloaded = (zero, 0)
-- out: variable = 1

fun nil : Nat -> Nat { nil n = add n 1 }
eval let function : Nat = nil 4
eval let library : List Nat = cons 0 List.nil

data Chart { map (scale : Nat) }
eval let constructor : Chart = map 3

let head (n : Nat) : Nat = succ n
eval let projection : Nat & Nat = head 1, from 4 .head

data Bool { zero; one }
eval let overloaded : Bool & Nat = zero, zero

fun first : Nat -> Nat -> Nat { first length tail = length }
eval let variable : Nat = first 1 2
