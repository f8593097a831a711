-- flags: --prelude --safe --budget 2500000
-- Under a computed bound, a numeral costs no more than computing as much of the bound as it needs.
data Fin : Nat -> Set { fz : [n : Nat] -> Fin (succ n); fs : [n : Nat] -> Fin n -> Fin (succ n) }
let last : Fin (mul 300 300) = 89999
fail let beyond : Fin (mul 300 300) = 90000
let open (n : Nat) : Fin (add 90000 n) = 89999
fail let unknown (n : Nat) : Fin (add 90000 n) = 90000
let early : Fin (mul 1000000000000 1000000000000) = 5000
let late : Fin (add 1000 1000000000000) = 1000000000999
fail let tooLate : Fin (add 1000 1000000000000) = 1000000001000
