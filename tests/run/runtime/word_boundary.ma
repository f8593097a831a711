-- Numbers cross from one machine word to several and back.
-- skip: --eval -O0 --no-erase
-- run: 4611686018427387903 4611686018427387904
-- out: (9223372036854775807, 9223372036854775806)
-- run: 4611686018427387904 4611686018427387904
-- out: (9223372036854775808, 9223372036854775807)
-- run: 18446744073709551615 1
-- out: (18446744073709551616, 18446744073709551615)

data Nat { zero; succ (n : Nat) }

fun add : Nat -> Nat -> Nat
{ add  zero    y = y
; add (succ x) y = succ (add x y)
}

fun pred : Nat -> Nat
{ pred  zero    = zero
; pred (succ n) = n
}

let main : Nat -> Nat -> Nat & Nat = \ x -> \ y -> (add x y, pred (add x y))
