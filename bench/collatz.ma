-- Adds up, for each k to n, the greatest common divisor of k and the length of its Collatz sequence; stresses arithmetic alone.

data Nat : Set { succ : Nat -> Nat; zero : Nat }
data Bool : Set { false : Bool; true : Bool }

fun if : [A : Set] -> Bool -> A -> A -> A { if A true t e = t; if A false t e = e }

fun plus : Nat -> Nat -> Nat
{ plus x zero = x
; plus x (succ y) = plus (succ x) y
}

fun triple : Nat -> Nat
{ triple zero = zero
; triple (succ n) = succ (succ (succ (triple n)))
}

fun not : Bool -> Bool { not true = false; not false = true }
fun even : Nat -> Bool
{ even zero = true
; even (succ n) = not (even n)
}

mutual {
  fun half : Nat -> Nat
  { half zero = zero
  ; half (succ n) = halfUp n
  }
  fun halfUp : Nat -> Nat
  { halfUp zero = zero
  ; halfUp (succ n) = succ (half n)
  }
}

fun less : Nat -> Nat -> Bool
{ less x zero = false
; less zero (succ y) = true
; less (succ x) (succ y) = less x y
}

fun minus : Nat -> Nat -> Nat
{ minus (succ x) (succ y) = minus x y
; minus x y = x
}

fun reduce : Nat -> Nat -> Nat -> Nat
{ reduce zero x y = x
; reduce (succ fuel) x y = if Nat (less x y) x (reduce fuel (minus x y) y)
}

let mod : Nat -> Nat -> Nat = \ x -> \ y -> reduce x x y

fun gcd : Nat -> Nat -> Nat -> Nat
{ gcd zero x y = x
; gcd (succ fuel) x zero = x
; gcd (succ fuel) x (succ y) = gcd fuel (succ y) (mod x (succ y))
}

fun length : Nat -> Nat -> Nat -> Nat
{ length zero n steps = steps
; length (succ fuel) n steps =
    if Nat (less n 2) steps (length fuel (if Nat (even n) (half n) (succ (triple n))) (succ steps))
}

fun total : Nat -> Nat -> Nat
{ total zero sum = sum
; total (succ k) sum = total k (plus sum (gcd 100 (succ k) (length 10000 (succ k) 1)))
}

let main : Nat -> Nat = \ n -> total n zero
