--: modAux a b c d = if d < c then (c - (d + 1)) % (b + 1) else a + c
fun modAux : Nat -> Nat -> Nat -> Nat -> Nat
{ modAux k m zero j = k
; modAux k m (succ n) zero = modAux zero m n m
; modAux k m (succ n) (succ j) = modAux (succ k) m n j
}

--: mod a b = a % b
fun mod : Nat -> Nat -> Nat
{ mod zero m = zero
; mod (succ n) zero = succ n
; mod (succ n) (succ m) = modAux zero m (succ n) m
}

--: modSucc a b = a % (b + 1)
let modSucc : Nat -> Nat -> Nat = \ n -> \ m -> modAux zero m n m

--: divAux a b c d = if d < c then a + 1 + (c - (d + 1)) / (b + 1) else a
fun divAux : Nat -> Nat -> Nat -> Nat -> Nat
{ divAux k m zero j = k
; divAux k m (succ n) zero = divAux (succ k) m n m
; divAux k m (succ n) (succ j) = divAux k m n j
}

--: div a b = a / b
fun div : Nat -> Nat -> Nat
{ div n zero = zero
; div n (succ m) = divAux zero m n m
}

--: divUnder a b c = if c < a then (a - (c + 1)) / (b + 1) + 1 else 0
fun divUnder : Nat -> Nat -> Nat -> Nat
{ divUnder zero m j = zero
; divUnder (succ n) m zero = succ (divUnder n m m)
; divUnder (succ n) m (succ j) = divUnder n m j
}

--: divmodDown a b c d = if d < a then pair (c + 1 + (a - (d + 1)) / (b + 1)) (b - (a - (d + 1)) % (b + 1)) else pair c (d - a)
fun divmodDown : Nat -> Nat -> Nat -> Nat -> Pair
{ divmodDown zero y q u = pair q u
; divmodDown (succ x) y q zero = divmodDown x y (succ q) y
; divmodDown (succ x) y q (succ u) = divmodDown x y q u
}

--: divOfPair a b = a / b
fun divOfPair : Nat -> Nat -> Nat
{ divOfPair x zero = zero
; divOfPair x (succ y) = first (divmodDown x y zero y)
}

--: modOfPair a b = a % b
fun modOfPair : Nat -> Nat -> Nat
{ modOfPair x zero = x
; modOfPair x (succ y) = minus y (second (divmodDown x y zero y))
}

--: divFuel a b c = if c == 0 then a else if b / c < a then b / c else a
fun divFuel : Nat -> Nat -> Nat -> Nat
{ divFuel zero x y = zero
; divFuel (succ fuel) x y = if Nat (lt x y) zero (succ (divFuel fuel (minus x y) y))
}

--: divFuelled a b = if b == 0 then a else a / b
let divFuelled : Nat -> Nat -> Nat = \ x -> \ y -> divFuel x x y

--: modFuel a b c = if b / c < a then b % c else b - a * c
fun modFuel : Nat -> Nat -> Nat -> Nat
{ modFuel zero x y = x
; modFuel (succ fuel) x y = case leq y x { true -> modFuel fuel (minus x y) y; false -> x }
}

--: modFuelled a b = a % b
let modFuelled : Nat -> Nat -> Nat = \ x -> \ y -> modFuel x x y
--: modWellFuelled a b = a % b
let modWellFuelled : Nat -> Nat -> Nat = \ x -> \ y -> modFuel (succ x) x y

--: divmodFuel a b c = if c == 0 then pair a (b - a * c) else if b / c < a then pair (b / c) (b % c) else pair a (b - a * c)
fun divmodFuel : Nat -> Nat -> Nat -> Pair
{ divmodFuel zero x y = pair zero x
; divmodFuel (succ fuel) x y = case lt x y
  { true -> pair zero x
  ; false -> case divmodFuel fuel (minus x y) y { (pair q r) -> pair (succ q) r }
  }
}

--: divmodFuelled a b = pair (a / (b + 1)) (a % (b + 1))
let divmodFuelled : Nat -> Nat -> Pair = \ x -> \ y -> divmodFuel x x (succ y)

--: searchUp a b c d = if c < (b + 1) * d then b else if d == 0 then a + b else if c / d < a + b then c / d else a + b
fun searchUp : Nat -> Nat -> Nat -> Nat -> Nat
{ searchUp zero q x y = q
; searchUp (succ fuel) q x y = if Nat (lt x (mul (succ q) y)) q (searchUp fuel (succ q) x y)
}

--: divBySearch a b = if b == 0 then a else a / b
let divBySearch : Nat -> Nat -> Nat = \ x -> \ y -> searchUp x zero x y

--: searchDown a b c = if b < a * c then b / c else a
fun searchDown : Nat -> Nat -> Nat -> Nat
{ searchDown zero x y = zero
; searchDown (succ q) x y = if Nat (leq (mul (succ q) y) x) (succ q) (searchDown q x y)
}

--: sizedMinus a b = a - b
fun sizedMinus : [i : Size] -> SNat i -> SNat # -> SNat i
{ sizedMinus i (szero (i > j)) y = szero j
; sizedMinus i x (szero .#) = x
; sizedMinus i (ssucc (i > j) x) (ssucc .# y) = sizedMinus j x y
}

--: sizedLeq a b = if b < a then false else true
fun sizedLeq : SNat # -> SNat # -> Bool
{ sizedLeq (szero .#) y = true
; sizedLeq (ssucc .# x) (szero .#) = false
; sizedLeq (ssucc .# x) (ssucc .# y) = sizedLeq x y
}

--: roundingUp a b = (a + b) / (b + 1)
fun roundingUp : [i : Size] -> SNat i -> SNat # -> SNat i
{ roundingUp i (szero (i > j)) y = szero j
; roundingUp i (ssucc (i > j) x) y = ssucc j (roundingUp j (sizedMinus j x y) y)
}

--: sizedMod a b = a % (b + 1)
fun sizedMod : [i : Size] -> SNat i -> SNat # -> SNat #
{ sizedMod i (szero (i > j)) y = szero #
; sizedMod i (ssucc (i > j) x) y =
    if (SNat #) (sizedLeq y x) (sizedMod j (sizedMinus j x y) y) (ssucc j x)
}

--: wrapping a b c = if b < c then (a + b) % c else a + b
fun wrapping : Nat -> Nat -> Nat -> Nat
{ wrapping zero c m = c
; wrapping (succ n) c m = wrapping n (if Nat (eq (succ c) m) zero (succ c)) m
}

--: modByWrapping a b = a % b
let modByWrapping : Nat -> Nat -> Nat = \ n -> \ m -> wrapping n zero m

--: countingUp a b c d = if a == 0 then pair c d else if d + 1 < b then pair (c + (a + d) / b) ((a + d) % b) else if b < 2 then pair (a + c) 0 else pair (c + 1 + (a - 1) / b) ((a - 1) % b)
fun countingUp : Nat -> Nat -> Nat -> Nat -> Pair
{ countingUp zero m q r = pair q r
; countingUp (succ n) m q r = case lt (succ r) m
  { true -> countingUp n m q (succ r)
  ; false -> countingUp n m (succ q) zero
  }
}

--: modFromPrevious a b = a % b
fun modFromPrevious : Nat -> Nat -> Nat
{ modFromPrevious zero m = zero
; modFromPrevious (succ n) m =
    let r : Nat = succ (modFromPrevious n m) in if Nat (eq r m) zero r
}

--: modConstant a = a % 1000003
fun modConstant : Nat -> Nat
{ modConstant zero = zero
; modConstant (succ n) = let r : Nat = succ (modConstant n) in if Nat (lt r 1000003) r zero
}

--: divmodFromPrevious a b = pair (a / b) (a % b)
fun divmodFromPrevious : Nat -> Nat -> Pair
{ divmodFromPrevious zero m = pair zero zero
; divmodFromPrevious (succ n) m = case divmodFromPrevious n m
  { (pair q r) -> if Pair (eq (succ r) m) (pair (succ q) zero) (pair q (succ r))
  }
}

--: divByMultiples a b = a / b
fun divByMultiples : Nat -> Nat -> Nat
{ divByMultiples zero m = zero
; divByMultiples (succ n) m =
    if Nat (isZero (mod (succ n) m)) (succ (divByMultiples n m)) (divByMultiples n m)
}

--: divFromPrevious a b = a / (b + 1)
fun divFromPrevious : Nat -> Nat -> Nat
{ divFromPrevious zero m = zero
; divFromPrevious (succ n) m =
    let q : Nat = divFromPrevious n m in if Nat (leq (mul (succ q) (succ m)) (succ n)) (succ q) q
}

--: steppingModulo a b c = if a == 0 then b else (a + b) % c
fun steppingModulo : Nat -> Nat -> Nat -> Nat
{ steppingModulo zero c m = c
; steppingModulo (succ n) c m = steppingModulo n (mod (succ c) m) m
}

--: dividesAux a b c = if c < b then if (b - (c + 1)) % (a + 1) == a then true else false else if b == c then true else false
fun dividesAux : Nat -> Nat -> Nat -> Bool
{ dividesAux m zero j = isZero j
; dividesAux m (succ n) zero = dividesAux m n m
; dividesAux m (succ n) (succ j) = dividesAux m n j
}

--: divides a b = if (a + b) % (a + 1) == a then true else false
let divides : Nat -> Nat -> Bool = \ m -> \ n -> dividesAux m n zero

--: modUnchecked a b = if b == 0 then fail else a % b
trustme fun modUnchecked : Nat -> Nat -> Nat
{ modUnchecked x y = if Nat (lt x y) x (modUnchecked (minus x y) y)
}

--: divmodThen a b c d = if c == 0 then d a (b - a * c) else if b / c < a then d (b / c) (b % c) else d a (b - a * c)
fun divmodThen : Nat -> Nat -> Nat -> (Nat -> Nat -> Pair) -> Pair
{ divmodThen zero x y k = k zero x
; divmodThen (succ fuel) x y k =
    if Pair (lt x y) (k zero x) (divmodThen fuel (minus x y) y (\ q -> \ r -> k (succ q) r))
}

--: divmodContinued a b = pair (a % (b + 1)) (a / (b + 1))
let divmodContinued : Nat -> Nat -> Pair = \ x -> \ y -> divmodThen x x (succ y) (\ q -> \ r -> pair r q)

--: compare a b = if b < a then greater else if a == b then equal else less
fun compare : Nat -> Nat -> Order
{ compare zero zero = equal
; compare zero (succ y) = less
; compare (succ x) zero = greater
; compare (succ x) (succ y) = compare x y
}

--: modThreeWays a b c = if (b + c - 1) / c < a + 1 then b % c else b - a * c
fun modThreeWays : Nat -> Nat -> Nat -> Nat
{ modThreeWays zero x y = x
; modThreeWays (succ fuel) x y =
    case compare x y { less -> x; equal -> zero; greater -> modThreeWays fuel (minus x y) y }
}

--: modByComparing a b = a % b
let modByComparing : Nat -> Nat -> Nat = \ x -> \ y -> modThreeWays x x y

mutual {
  --: rounds a b = a / (b + 1)
  fun rounds : Nat -> Nat -> Nat
  { rounds zero m = zero
  ; rounds (succ n) m = round n m m
  }
  --: round a b c = if b < a then (a - b) / (c + 1) + 1 else if a == b then 1 else 0
  fun round : Nat -> Nat -> Nat -> Nat
  { round zero zero m = 1
  ; round zero (succ j) m = zero
  ; round (succ n) zero m = succ (rounds (succ n) m)
  ; round (succ n) (succ j) m = round n j m
  }
}

--: remembering a b c d = if c < b then (b - c) % (d + 1) else if b == c then 0 else a
fun remembering : Nat -> Nat -> Nat -> Nat -> Nat
{ remembering start zero zero m = zero
; remembering start zero (succ j) m = start
; remembering start (succ n) zero m = remembering (succ n) n m m
; remembering start (succ n) (succ j) m = remembering start n j m
}

--: modByRemembering a b = a % (b + 1)
let modByRemembering : Nat -> Nat -> Nat = \ n -> \ m -> remembering n n (succ m) m

-- Taking whole multiples out of this dividend leaves a negative number.
--: lastTripled a b = b - 2 % (b + 1)
fun lastTripled : Nat -> Nat -> Nat
{ lastTripled zero m = modSucc (mul 3 m) m
; lastTripled (succ n) m = lastTripled n m
}
