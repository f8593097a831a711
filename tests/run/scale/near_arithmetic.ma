-- Functions that look like arithmetic and are not.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

fun plus : Nat -> Nat -> Nat
{ plus zero y = succ y
; plus (succ x) y = succ (succ (plus x y))
}

fun times : Nat -> Nat -> Nat
{ times zero y = y
; times (succ x) y = add x (times x y)
}

fun minus : Nat -> Nat -> Nat
{ minus zero y = y
; minus (succ x) zero = succ x
; minus (succ x) (succ y) = minus x y
}

fun main : Nat -> Nat -> Nat & Nat & Nat { main x y = (plus x y, times x y, minus x y) }

-- skip: stress
-- run: 3 5
-- out: (12, 8, 2)
-- run: 1000 4000
-- out: (6001, 503500, 3000)
