-- Integers of any size. A numeral is an `Int` where one is due, and `-3` always is.
module Std.Int

import Std.Basic
import Std.Nat (Nat)
import Std.Nat as Nat

-- `toInt n` is `n`, and `negSucc n` is `-(n + 1)`.
data Int { toInt (n : Nat); negSucc (n : Nat) }

-- The same distance from 0, on the other side. It is also written `-x`.
fun negate : Int -> Int
{ negate (toInt 0) = toInt 0
; negate (toInt (succ n)) = negSucc n
; negate (negSucc n) = toInt (succ n)
}

-- The distance from 0.
fun absolute : Int -> Nat
{ absolute (toInt n) = n
; absolute (negSucc n) = succ n
}

private let difference (m, n : Nat) : Int = if n <= m then toInt (m - n) else negSucc (n - succ m)

-- The sum.
fun add : Int -> Int -> Int
{ add (toInt m) (toInt n) = toInt (m + n)
; add (toInt m) (negSucc n) = difference m (succ n)
; add (negSucc m) (toInt n) = difference n (succ m)
; add (negSucc m) (negSucc n) = negSucc (succ (m + n))
}

-- The difference.
let subtract (a, b : Int) : Int = add a (negate b)

-- The product.
fun multiply : Int -> Int -> Int
{ multiply (toInt m) (toInt n) = toInt (m * n)
; multiply (toInt m) (negSucc n) = negate (toInt (m * succ n))
; multiply (negSucc m) (toInt n) = negate (toInt (succ m * n))
; multiply (negSucc m) (negSucc n) = toInt (succ m * succ n)
}

-- The quotient, rounded down: `-7 / 2` is -4. `a / 0` is 0.
fun divide : Int -> Int -> Int
{ divide (toInt m) (toInt n) = toInt (m / n)
; divide (toInt 0) (negSucc _) = toInt 0
; divide (toInt (succ m)) (negSucc n) = negSucc (m / succ n)
; divide (negSucc _) (toInt 0) = toInt 0
; divide (negSucc m) (toInt n) = negSucc (m / n)
; divide (negSucc m) (negSucc n) = toInt (succ m / succ n)
}

-- What division leaves over, which has the sign of the divisor: `-7 % 2` is 1. `a % 0` is `a`.
fun remainder : Int -> Int -> Int
{ remainder (toInt m) (toInt n) = toInt (m % n)
; remainder (toInt 0) (negSucc _) = toInt 0
; remainder (toInt (succ m)) (negSucc n) = negate (toInt (n - m % succ n))
; remainder (negSucc m) (toInt 0) = negSucc m
; remainder (negSucc m) (toInt (succ n)) = toInt (n - m % succ n)
; remainder (negSucc m) (negSucc n) = negate (toInt (succ m % succ n))
}

-- The power. Its exponent is a `Nat`.
fun power : Int -> Nat -> Int
{ power (toInt m) n = toInt (m ^ n)
; power (negSucc m) n = let size = toInt (succ m ^ n) in if Nat.even n then size else negate size
}

-- Whether the two are the same.
fun equal : Int -> Int -> Bool
{ equal (toInt m) (toInt n) = m == n
; equal (negSucc m) (negSucc n) = m == n
; equal _ _ = false
}

-- Whether they differ.
let unequal (a, b : Int) : Bool = not (equal a b)

-- Whether the first is smaller.
fun less : Int -> Int -> Bool
{ less (toInt m) (toInt n) = m < n
; less (toInt _) (negSucc _) = false
; less (negSucc _) (toInt _) = true
; less (negSucc m) (negSucc n) = n < m
}

-- Whether the first is no larger.
let atMost (a, b : Int) : Bool = not (less b a)

-- Whether the first is larger.
let greater (a, b : Int) : Bool = less b a

-- Whether the first is no smaller.
let atLeast (a, b : Int) : Bool = not (less a b)

-- How the first stands to the second.
let compare (a, b : Int) : Order = compareBy less a b

-- The smaller one.
let min (a, b : Int) : Int = if less b a then b else a

-- The larger one.
let max (a, b : Int) : Int = if less a b then b else a

infixl 6 + = add
infixl 6 - = subtract
infixl 7 * = multiply
infixl 7 / = divide
infixl 7 % = remainder
infixr 8 ^ = power
infix 4 == = equal
infix 4 /= = unequal
infix 4 < = less
infix 4 <= = atMost
infix 4 > = greater
infix 4 >= = atLeast
