-- Products past a machine word, and a difference that comes back under it.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

fun mul : Nat -> Nat -> Nat
{ mul zero y = zero
; mul (succ x) y = add y (mul x y)
}

fun fact : Nat -> Nat
{ fact zero = succ zero
; fact (succ n) = mul (succ n) (fact n)
}

fun minus : Nat -> Nat -> Nat
{ minus zero y = zero
; minus (succ x) zero = succ x
; minus (succ x) (succ y) = minus x y
}

fun main : Nat -> Nat -> Nat { main n d = minus (fact n) d }

-- skip: --eval -O0
-- run: 3 2
-- out: 4
-- run: 20 0
-- out: 2432902008176640000
-- run: 21 0
-- out: 51090942171709440000
-- run: 40 815915283247897734345611269596115894271999999993
-- out: 7
-- run: 5 265252859812191058636308480000000
-- out: 0
