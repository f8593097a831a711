-- flags: --safe
-- Only what a comparison needs is evaluated.

data Nat { zero; succ : Nat -> Nat }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

fun ack : Nat -> Nat -> Nat
{ ack zero n = succ n
; ack (succ m) zero = ack m 1
; ack (succ m) (succ n) = ack m (ack (succ m) n)
}
let five : Nat = succ (succ 3)
let huge : Nat = ack five five
let itself : Id Nat huge huge = refl
let spelt : Id Nat huge (ack 5 5) = refl
fun keep : Nat -> Nat -> Nat { keep a b = a }
let unused : Id Nat (keep 1 huge) 1 = refl
