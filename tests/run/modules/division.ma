-- Recursion through a function that keeps a size, and through the function itself.
-- flags: -I tests/library
import Lib.Base

-- Rounds up, and divides by one more than `d`.
fun divide : Nat -> Nat -> Nat { divide zero d = 0; divide (succ n) d = succ (divide (n - d) d) }

fun nest : Nat -> Nat { nest zero = zero; nest (succ n) = nest (nest n) }

eval let a = nest 5
let main (n, d : Nat) : Nat = divide n d

-- run: 100 6
-- out: a = 0
-- out: 15
