-- Unary numbers at machine speed. Nothing here is built in: the compiler sees that `Nat` has the
-- shape of the numbers, proves that `plus` and `times` are sum and product, and uses big integers.
--
-- run: 5
-- out: 120

data Nat { zero; succ (n : Nat) }

fun plus : Nat -> Nat -> Nat
{ plus zero n = n
; plus (succ m) n = succ (plus m n)
}

fun times : Nat -> Nat -> Nat
{ times zero n = zero
; times (succ m) n = plus n (times m n)
}

fun factorial : Nat -> Nat
{ factorial zero = 1
; factorial (succ n) = times (succ n) (factorial n)
}

let main (n : Nat) : Nat = factorial n
