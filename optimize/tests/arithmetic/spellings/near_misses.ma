-- Each looks like something familiar, and must get its own form or none.

--: offByOne a b = a * 2 + 1 + b
fun offByOne : Nat -> Nat -> Nat
{ offByOne zero y = succ y
; offByOne (succ x) y = succ (succ (offByOne x y))
}

--: wrongSummand a b = (b * 2 + a * a - a) / 2
fun wrongSummand : Nat -> Nat -> Nat
{ wrongSummand zero y = y
; wrongSummand (succ x) y = add x (wrongSummand x y)
}

-- No sample comes near the exception in these.
--: lateException a b = if a < 1001 then a + b else a + b - 1
fun lateException : Nat -> Nat -> Nat
{ lateException zero y = y
; lateException (succ x) y = if Nat (eq x 1000) (lateException x y) (succ (lateException x y))
}

--: lateReset stays recursive: a formula was guessed, but could not be proved
fun lateReset : Nat -> Nat
{ lateReset zero = zero
; lateReset (succ zero) = 1
; lateReset (succ (succ n)) =
    if Nat (eq n 500) zero (minus (mul 2 (lateReset (succ n))) (lateReset n))
}

--: rareSquare stays recursive: a formula was guessed, but could not be proved
fun rareSquare : Nat -> Nat -> Nat
{ rareSquare zero y = y
; rareSquare (succ x) y = if Nat (eq (mul x x) (add y 900)) zero (succ (rareSquare x y))
}

--: lateFailure a = if a < 78 then a else fail
fun lateFailure : Nat -> Nat
{ lateFailure zero = zero
; lateFailure (succ n) = case eq n 77 { false -> succ (lateFailure n) }
}

--: failsOnResult a = if a < 41 then a else fail
fun failsOnResult : Nat -> Nat
{ failsOnResult zero = zero
; failsOnResult (succ n) = let r : Nat = failsOnResult n in case lt r 40 { true -> succ r }
}

fun onlySuccessor : Nat -> Nat { onlySuccessor (succ n) = n }

--: failingSummand a b = if a == 0 then 0 else if b == 0 then fail else a * b - a
fun failingSummand : Nat -> Nat -> Nat
{ failingSummand zero y = zero
; failingSummand (succ x) y = add (onlySuccessor y) (failingSummand x y)
}

--: lopsided a b = if b / 2 < a then false else true
fun lopsided : Nat -> Nat -> Bool
{ lopsided zero y = true
; lopsided (succ x) zero = false
; lopsided (succ x) (succ zero) = false
; lopsided (succ x) (succ (succ y)) = lopsided x y
}

--: wrongReset a b c d = if d < c then (c - (d + 1)) % (b + 2) + 1 else a + c
fun wrongReset : Nat -> Nat -> Nat -> Nat -> Nat
{ wrongReset k m zero j = k
; wrongReset k m (succ n) zero = wrongReset 1 m n (succ m)
; wrongReset k m (succ n) (succ j) = wrongReset (succ k) m n j
}

--: power stays recursive: its results or its running time grow too fast
fun power : Nat -> Nat -> Nat
{ power b zero = 1
; power b (succ e) = mul b (power b e)
}

--: fibonacci stays recursive: its results or its running time grow too fast
fun fibonacci : Nat -> Nat
{ fibonacci (succ (succ n)) = add (fibonacci (succ n)) (fibonacci n)
; fibonacci n = n
}

--: ackermann stays recursive: its results or its running time grow too fast
fun ackermann : Nat -> Nat -> Nat
{ ackermann zero n = succ n
; ackermann (succ m) zero = ackermann m 1
; ackermann (succ m) (succ n) = ackermann m (ackermann (succ m) n)
}

--: gcd stays recursive: no formula of polynomials, quotients and tests was found to fit
fun gcd : Nat -> Nat -> Nat -> Nat
{ gcd zero x y = x
; gcd (succ fuel) x y =
    if Nat (isZero y) x (if Nat (leq y x) (gcd fuel (minus x y) y) (gcd fuel y x))
}

--: root stays recursive: no formula of polynomials, quotients and tests was found to fit
fun root : Nat -> Nat
{ root zero = zero
; root (succ n) = let r : Nat = succ (root n) in if Nat (leq (mul r r) (succ n)) r (pred r)
}

data List : Set { nil : List; cons : Nat -> List -> List }

--: length stays recursive: it takes apart data other than numbers and tuples
fun length : List -> Nat
{ length nil = zero
; length (cons x xs) = succ (length xs)
}

--: countdown stays recursive: it builds data around its own result
fun countdown : Nat -> List
{ countdown zero = nil
; countdown (succ n) = cons n (countdown n)
}

-- After erasure this is `add`, but its second argument need not be a number.
data Count : Bool -> Set
{ stop : [b : Bool] -> Count b
; step : Count true -> Count true
}

fun Payload : Bool -> Set { Payload true = Nat; Payload false = List }

--: dependent a b = if a == 0 then b else a + b
fun dependent : [b : Bool] -> Count b -> Payload b -> Payload b
{ dependent .b (stop b) y = y
; dependent .true (step x) y = succ (dependent true x y)
}

-- These return a function on some paths only, so they cannot gain a parameter.
--: Sometimes a = _
fun Sometimes : Nat -> Set { Sometimes zero = Nat; Sometimes (succ n) = Nat -> Nat }

fun sometimes : (n : Nat) -> Sometimes n
{ sometimes zero = 1
; sometimes (succ n) = \ x -> iterate Nat n (\ y -> succ y) x
}

--: Variadic a = _
fun Variadic : Nat -> Set { Variadic zero = Nat; Variadic (succ n) = Nat -> Variadic n }

--: variadic stays recursive: its result is not known to be a function on every path
fun variadic : (n : Nat) -> Nat -> Variadic n
{ variadic zero sum = sum
; variadic (succ n) sum = \ x -> variadic n (add x sum)
}
