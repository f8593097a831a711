-- flags: --safe
-- Numerals are compact, and long computations do not overflow the stack.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

fun times : Nat -> Nat -> Nat { times zero n = zero; times (succ m) n = plus n (times m n) }
fun not : Bool -> Bool { not true = false; not false = true }
fun even : Nat -> Bool { even zero = true; even (succ n) = not (even n) }
let product : Id Nat (times 500 400) 200000 = refl
let parity : Id Bool (even 200000) true = refl
let digits : Id Nat (plus 2 99999999999999999999999999999998) 100000000000000000000000000000000 = refl
let size (n : Count 99999999999999999999999999999998) : Count (2 * 50000000000000000000000000000000) = n
