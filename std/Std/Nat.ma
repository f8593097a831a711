-- Natural numbers of any size. They are defined by counting, and compiled to machine arithmetic
-- just as a program's own would be.
module Std.Nat

import Std.Basic

-- The type of a numeral that nothing else determines.
sized data Nat { zero; succ (n : Nat) }

-- The sum.
fun add : Nat -> Nat -> Nat
{ add 0 n = n
; add (succ m) n = succ (add m n)
}

-- The difference, which stops at 0.
fun subtract : Nat -> Nat -> Nat
{ subtract m 0 = m
; subtract 0 (succ _) = 0
; subtract (succ m) (succ n) = subtract m n
}

-- The product.
fun multiply : Nat -> Nat -> Nat
{ multiply 0 _ = 0
; multiply (succ m) n = add n (multiply m n)
}

-- How often `succ d` steps are completed in `n`, when `gap` steps come before the first time.
private fun laps : Nat -> Nat -> Nat -> Nat
{ laps 0 _ _ = 0
; laps (succ n) d 0 = succ (laps n d d)
; laps (succ n) d (succ gap) = laps n d gap
}

-- The quotient, rounded down. `n / 0` is 0.
fun divide : Nat -> Nat -> Nat
{ divide n (succ d) = laps n d d
; divide 0 0 = 0
; divide (succ _) 0 = 0
}

-- What division leaves over. `n % 0` is `n`.
let remainder (n, d : Nat) : Nat = subtract n (multiply (divide n d) d)

-- `succ n / d` for a `d` of at least 2, with a type that shows it to be no more than `n`. So a
-- clause for `succ n` may recur on it. A smaller `d` counts as 2.
let shrink (n, d : Nat) : Nat = let gap = subtract d 2 in laps n (succ gap) gap

-- Whether the two are the same.
fun equal : Nat -> Nat -> Bool
{ equal 0 0 = true
; equal (succ m) (succ n) = equal m n
; equal _ _ = false
}

-- Whether they differ.
let unequal (m, n : Nat) : Bool = not (equal m n)

-- Whether the first is no larger.
fun atMost : Nat -> Nat -> Bool
{ atMost 0 _ = true
; atMost (succ _) 0 = false
; atMost (succ m) (succ n) = atMost m n
}

-- Whether the first is smaller.
let less (m, n : Nat) : Bool = atMost (succ m) n

-- Whether the first is no smaller.
let atLeast (m, n : Nat) : Bool = atMost n m

-- Whether the first is larger.
let greater (m, n : Nat) : Bool = less n m

infixl 6 + = add
infixl 6 - = subtract
infixl 7 * = multiply
infixl 7 / = divide
infixl 7 % = remainder
infix 4 == = equal
infix 4 /= = unequal
infix 4 < = less
infix 4 <= = atMost
infix 4 > = greater
infix 4 >= = atLeast

-- How the first stands to the second.
let compare (m, n : Nat) : Order = compareBy less m n

-- The smaller one.
fun min : Nat -> Nat -> Nat
{ min 0 _ = 0
; min (succ _) 0 = 0
; min (succ m) (succ n) = succ (min m n)
}

-- The larger one.
fun max : Nat -> Nat -> Nat
{ max 0 n = n
; max m@(succ _) 0 = m
; max (succ m) (succ n) = succ (max m n)
}

-- Whether 2 divides it.
let even (n : Nat) : Bool = n % 2 == 0

-- Whether 2 does not.
let odd (n : Nat) : Bool = not (even n)

-- The power, by repeated squaring. `0 ^ 0` is 1.
fun power : Nat -> Nat -> Nat
{ power _ 0 = 1
; power base (succ n) =
    let root = power base (shrink n 2) in if even n then base * (root * root) else root * root
}

infixr 8 ^ = power

-- The greatest common divisor. `gcd n 0` is `n`.
fun gcd : Nat -> Nat -> Nat
{ gcd m 0 = m
; gcd m (succ n) = gcd (succ n) (min n (m % succ n))
}
