--: evenByTwos a = if a % 2 == 0 then true else false
fun evenByTwos : Nat -> Bool
{ evenByTwos zero = true
; evenByTwos (succ zero) = false
; evenByTwos (succ (succ n)) = evenByTwos n
}

--: evenByNot a = if a % 2 == 0 then true else false
fun evenByNot : Nat -> Bool
{ evenByNot zero = true
; evenByNot (succ n) = not (evenByNot n)
}

mutual {
  --: even a = if a % 2 == 0 then true else false
  fun even : Nat -> Bool { even zero = true; even (succ n) = odd n }
  fun odd : Nat -> Bool { odd zero = false; odd (succ n) = even n }
}

--: toggle a b = if b == 0 then a else if a is true then if b % 2 == 0 then true else false else if b % 2 == 0 then false else true
fun toggle : Bool -> Nat -> Bool
{ toggle b zero = b
; toggle b (succ n) = toggle (not b) n
}

--: alternate a b c = if a % 2 == 0 then b else c
fun alternate : [A : Set] -> Nat -> A -> A -> A
{ alternate A zero x y = x
; alternate A (succ n) x y = alternate A n y x
}

--: bit a = a % 2
fun bit : Nat -> Nat
{ bit zero = zero
; bit (succ n) = minus 1 (bit n)
}

--: half a = a / 2
fun half : Nat -> Nat
{ half (succ (succ n)) = succ (half n)
; half n = zero
}

mutual {
  --: halfDown a = a / 2
  fun halfDown : Nat -> Nat { halfDown zero = zero; halfDown (succ n) = halfUp n }
  --: halfUp a = a - a / 2
  fun halfUp : Nat -> Nat { halfUp zero = zero; halfUp (succ n) = succ (halfDown n) }
}

--: halfByParity a = a / 2
fun halfByParity : Nat -> Nat
{ halfByParity zero = zero
; halfByParity (succ n) = if Nat (even n) (halfByParity n) (succ (halfByParity n))
}

--: halfByRest a = a / 2
fun halfByRest : Nat -> Nat
{ halfByRest zero = zero
; halfByRest (succ n) = minus n (halfByRest n)
}

--: withFlag a b c = if b == 0 then c else if a is true then b + c - b / 2 else c + b / 2
fun withFlag : Bool -> Nat -> Nat -> Nat
{ withFlag b zero sum = sum
; withFlag true (succ n) sum = withFlag false n (succ sum)
; withFlag false (succ n) sum = withFlag true n sum
}

--: halves a = if a % 2 == 0 then pair (a / 2) (a / 2) else pair (a / 2 + 1) (a / 2)
fun halves : Nat -> Pair
{ halves zero = pair zero zero
; halves (succ n) = case halves n { (pair a b) -> pair (succ b) a }
}

data Digit : Set { low : Nat -> Digit; high : Nat -> Digit }

--: lastDigit a = if a % 2 == 0 then low (a / 2) else high (a / 2)
fun lastDigit : Nat -> Digit
{ lastDigit zero = low zero
; lastDigit (succ n) = case lastDigit n { (low k) -> high k; (high k) -> low (succ k) }
}

--: third a = a / 3
fun third : Nat -> Nat
{ third (succ (succ (succ n))) = succ (third n)
; third n = zero
}

--: modThree a = a % 3
fun modThree : Nat -> Nat
{ modThree (succ (succ (succ n))) = modThree n
; modThree n = n
}

--: modThreeByCases a = a % 3
fun modThreeByCases : Nat -> Nat
{ modThreeByCases zero = zero
; modThreeByCases (succ n) = case modThreeByCases n { 0 -> 1; 1 -> 2; _ -> 0 }
}

data Day : Set { mon : Day; tue : Day; wed : Day; thu : Day; fri : Day; sat : Day; sun : Day }

fun tomorrow : Day -> Day
{ tomorrow mon = tue; tomorrow tue = wed; tomorrow wed = thu; tomorrow thu = fri
; tomorrow fri = sat; tomorrow sat = sun; tomorrow sun = mon
}

--: weekday a = if a % 7 == 0 then mon else if a % 7 == 1 then tue else if a % 7 == 2 then wed else if a % 7 == 3 then thu else if a % 7 == 4 then fri else if a % 7 == 5 then sat else sun
fun weekday : Nat -> Day
{ weekday zero = mon
; weekday (succ n) = tomorrow (weekday n)
}

--: sumOfHalves a = a * (a / 2) - (a / 2 + 1) * (a / 2)
fun sumOfHalves : Nat -> Nat
{ sumOfHalves zero = zero
; sumOfHalves (succ n) = add (half n) (sumOfHalves n)
}

--: evenSum a b = if (a + b) % 2 == 0 then true else false
fun evenSum : Nat -> Nat -> Bool
{ evenSum zero zero = true
; evenSum zero (succ y) = not (evenSum zero y)
; evenSum (succ x) y = not (evenSum x y)
}

--: average a b = (a + b) / 2
fun average : Nat -> Nat -> Nat
{ average (succ x) (succ y) = succ (average x y)
; average x y = half (add x y)
}
