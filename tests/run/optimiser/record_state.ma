-- The state of a loop needs constant space, by `record` and by copatterns, cheap or not.
-- flags: --prelude
-- skip: --eval -O0 stress --no-erase
-- run: --memory 64M 10000000
-- out: (403989, 499)
data One { one (x : Nat) } fields x
fun first : Nat -> One -> One
{ first zero s = s
; first (succ n) s = first n (record { x = mod (add (mul (s .x) 31) n) 1000003 })
}

data Two { two (a, b : Nat) } fields a, b
fun step : Nat -> Two -> Two
{ step n s .a = s .b
; step n s .b = mod (add (pow (s .a) (mod n 3)) (s .b)) 1009
}
fun second : Nat -> Two -> Two { second zero s = s; second (succ n) s = second n (step n s) }

let main (n : Nat) : Nat & Nat = (first n (one 0) .x, second n (two 1 1) .b)
