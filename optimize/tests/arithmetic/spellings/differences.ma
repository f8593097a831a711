--: predOutside a b = a - b
fun predOutside : Nat -> Nat -> Nat
{ predOutside x zero = x
; predOutside x (succ y) = pred (predOutside x y)
}

--: predInside a b = a - b
fun predInside : Nat -> Nat -> Nat
{ predInside x zero = x
; predInside x (succ y) = predInside (pred x) y
}

--: flipped a b = b - a
fun flipped : Nat -> Nat -> Nat
{ flipped zero x = x
; flipped (succ y) zero = zero
; flipped (succ y) (succ x) = flipped y x
}

--: byComparing a b = a - b
fun byComparing : Nat -> Nat -> Nat
{ byComparing zero y = zero
; byComparing (succ x) y = if Nat (leq y x) (succ (byComparing x y)) zero
}

--: withSizes a b = a - b
fun withSizes : [i : Size] -> SNat i -> SNat # -> SNat i
{ withSizes i (szero (i > j)) y = szero j
; withSizes i x (szero .#) = x
; withSizes i (ssucc (i > j) x) (ssucc .# y) = withSizes j x y
}

data Maybe : Set { nothing : Maybe; just : Nat -> Maybe }

--: checked a b = if a < b then nothing else just (a - b)
fun checked : Nat -> Nat -> Maybe
{ checked x zero = just x
; checked zero (succ y) = nothing
; checked (succ x) (succ y) = checked x y
}

--: distance a b = if b < a then a - b else b - a
fun distance : Nat -> Nat -> Nat
{ distance zero y = y
; distance x zero = x
; distance (succ x) (succ y) = distance x y
}

--: distanceSwapping a b = if b < a then a - b else b - a
fun distanceSwapping : Nat -> Nat -> Nat
{ distanceSwapping zero y = y
; distanceSwapping (succ x) zero = succ x
; distanceSwapping (succ x) (succ y) = distanceSwapping y x
}

--: least a b = if b < a then b else a
fun least : Nat -> Nat -> Nat
{ least (succ x) (succ y) = succ (least x y)
; least x y = zero
}

--: greatest a b = if b < a then a else b
fun greatest : Nat -> Nat -> Nat
{ greatest zero y = y
; greatest x zero = x
; greatest (succ x) (succ y) = succ (greatest x y)
}

--: greatestByPred a b = if b < a then a else b
fun greatestByPred : Nat -> Nat -> Nat
{ greatestByPred zero y = y
; greatestByPred (succ x) y = succ (greatestByPred x (pred y))
}

--: leastOfThree a b c = if b < a then if c < b then c else b else if c < a then c else a
fun leastOfThree : Nat -> Nat -> Nat -> Nat
{ leastOfThree (succ x) (succ y) (succ z) = succ (leastOfThree x y z)
; leastOfThree x y z = zero
}

--: sorted a b = if b < a then pair b a else pair a b
fun sorted : Nat -> Nat -> Pair
{ sorted zero y = pair zero y
; sorted x zero = pair zero x
; sorted (succ x) (succ y) = case sorted x y { (pair a b) -> pair (succ a) (succ b) }
}

--: saturating a b c = if b < c then if c < a + b then c else a + b else b
fun saturating : Nat -> Nat -> Nat -> Nat
{ saturating zero y limit = y
; saturating (succ x) y limit = saturating x (if Nat (lt y limit) (succ y) y) limit
}

--: partial a b = if a < b then fail else a - b
fun partial : Nat -> Nat -> Nat
{ partial x zero = x
; partial (succ x) (succ y) = partial x y
}
