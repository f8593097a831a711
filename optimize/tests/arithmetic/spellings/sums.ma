--: onRight a b = a + b
fun onRight : Nat -> Nat -> Nat
{ onRight x zero = x
; onRight x (succ y) = succ (onRight x y)
}

--: accumulating a b = a + b
fun accumulating : Nat -> Nat -> Nat
{ accumulating zero y = y
; accumulating (succ x) y = accumulating x (succ y)
}

--: swapping a b = a + b
fun swapping : Nat -> Nat -> Nat
{ swapping zero y = y
; swapping (succ x) y = succ (swapping y x)
}

--: onBoth a b = a + b
fun onBoth : Nat -> Nat -> Nat
{ onBoth zero y = y
; onBoth x zero = x
; onBoth (succ x) (succ y) = succ (succ (onBoth x y))
}

--: byTwos a b = a + b
fun byTwos : Nat -> Nat -> Nat
{ byTwos zero y = y
; byTwos (succ zero) y = succ y
; byTwos (succ (succ x)) y = succ (byTwos x (succ y))
}

--: byCase a b = a + b
fun byCase : Nat -> Nat -> Nat
{ byCase x y = case x { zero -> y; (succ n) -> succ (add n y) }
}

--: ofThree a b c = a + b + c
fun ofThree : Nat -> Nat -> Nat -> Nat
{ ofThree zero zero z = z
; ofThree zero (succ y) z = succ (ofThree zero y z)
; ofThree (succ x) y z = succ (ofThree x y z)
}

mutual {
  --: ping a b = a + b
  fun ping : Nat -> Nat -> Nat
  { ping zero y = y
  ; ping (succ x) y = succ (pong y x)
  }
  --: pong a b = a + b
  fun pong : Nat -> Nat -> Nat
  { pong y zero = y
  ; pong y (succ x) = ping x (succ y)
  }
}

--: withSizes a b = a + b
fun withSizes : [i : Size] -> SNat i -> SNat # -> SNat #
{ withSizes i (szero (i > j)) y = y
; withSizes i (ssucc (i > j) x) y = ssucc # (withSizes j x y)
}

--: withFuel a b c = if b < a then b + c else a + c
fun withFuel : Nat -> Nat -> Nat -> Nat
{ withFuel zero x y = y
; withFuel (succ fuel) x y = if Nat (isZero x) y (withFuel fuel (pred x) (succ y))
}

--: fuelled a b = a + b
let fuelled : Nat -> Nat -> Nat = \ x -> \ y -> withFuel x x y

--: double a = a * 2
fun double : Nat -> Nat
{ double zero = zero
; double (succ n) = succ (succ (double n))
}

data Tally : Set { more : Tally -> Tally; none : Tally }

--: toTally a = a
fun toTally : Nat -> Tally
{ toTally zero = none
; toTally (succ n) = more (toTally n)
}

--: fromTally a = a
fun fromTally : Tally -> Nat
{ fromTally (more n) = succ (fromTally n)
; fromTally none = zero
}

data Fin : Nat -> Set
{ fzero : [n : Nat] -> Fin (succ n)
; fsucc : [n : Nat] -> Fin n -> Fin (succ n)
}

--: weaken a = a
fun weaken : [n : Nat] -> Fin n -> Fin (succ n)
{ weaken .(succ n) (fzero n) = fzero (succ n)
; weaken .(succ n) (fsucc n k) = fsucc (succ n) (weaken n k)
}

--: ofPair a b = if a == 0 then b else pair (a + b.0) (a * 2 + b.1)
fun ofPair : Nat -> Pair -> Pair
{ ofPair zero p = p
; ofPair (succ n) (pair a b) = ofPair n (pair (succ a) (add b 2))
}

--: thenContinue a b c = c (a + b)
fun thenContinue : Nat -> Nat -> (Nat -> Nat) -> Nat
{ thenContinue zero y k = k y
; thenContinue (succ x) y k = thenContinue x (succ y) k
}

--: inContinuations a b c = c (a + b)
fun inContinuations : Nat -> Nat -> (Nat -> Nat) -> Nat
{ inContinuations zero y k = k y
; inContinuations (succ x) y k = inContinuations x y (\ r -> k (succ r))
}

--: curried a b = a + b
fun curried : Nat -> Nat -> Nat
{ curried zero = \ y -> y
; curried (succ x) = let rest : Nat -> Nat = curried x in \ y -> succ (rest y)
}

let continued : Nat -> Nat -> Nat = \ x -> \ y -> inContinuations x y double

data Trace : Set { start : Trace; visit : Nat -> Trace -> Trace }

--: withIdleArgument a b c = a + b
fun withIdleArgument : Nat -> Nat -> Trace -> Nat
{ withIdleArgument zero y trace = y
; withIdleArgument (succ x) y trace = succ (withIdleArgument x y (visit x trace))
}
