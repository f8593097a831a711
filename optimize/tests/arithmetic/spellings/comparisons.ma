--: below a b = if a < b then true else false
fun below : Nat -> Nat -> Bool
{ below x zero = false
; below zero (succ y) = true
; below (succ x) (succ y) = below x y
}

--: atMostByNot a b = if b < a then false else true
fun atMostByNot : Nat -> Nat -> Bool
{ atMostByNot zero y = true
; atMostByNot (succ x) y = not (atMostByNot y x)
}

--: atMostByPred a b = if b < a then false else true
fun atMostByPred : Nat -> Nat -> Bool
{ atMostByPred x zero = isZero x
; atMostByPred x (succ y) = atMostByPred (pred x) y
}

--: atMostByEquality a b = if b < a then false else true
fun atMostByEquality : Nat -> Nat -> Bool
{ atMostByEquality x zero = isZero x
; atMostByEquality x (succ y) = or (eq x (succ y)) (atMostByEquality x y)
}

mutual {
  --: atMost a b = if b < a then false else true
  fun atMost : Nat -> Nat -> Bool
  { atMost zero y = true
  ; atMost (succ x) y = under x y
  }
  --: under a b = if a < b then true else false
  fun under : Nat -> Nat -> Bool
  { under x zero = false
  ; under x (succ y) = atMost x y
  }
}

--: same a b = if b == a then true else false
fun same : Nat -> Nat -> Bool
{ same zero y = isZero y
; same (succ x) y = and (not (isZero y)) (same x (pred y))
}

--: differ a b = if b == a then 0 else 1
fun differ : Nat -> Nat -> Nat
{ differ zero zero = 0
; differ (succ x) (succ y) = differ x y
; differ x y = 1
}

--: compare a b = if b < a then greater else if a == b then equal else less
fun compare : Nat -> Nat -> Order
{ compare zero zero = equal
; compare zero (succ y) = less
; compare (succ x) zero = greater
; compare (succ x) (succ y) = compare x y
}

fun opposite : Order -> Order
{ opposite less = greater; opposite equal = equal; opposite greater = less }

--: compareSwapping a b = if a < b then less else if b == a then equal else greater
fun compareSwapping : Nat -> Nat -> Order
{ compareSwapping zero zero = equal
; compareSwapping zero (succ y) = less
; compareSwapping (succ x) zero = greater
; compareSwapping (succ x) (succ y) = opposite (compareSwapping y x)
}

--: choose a b c d = if b < a then d else c
fun choose : Nat -> Nat -> [C : Set] -> C -> C -> C
{ choose zero y C t f = t
; choose (succ x) zero C t f = f
; choose (succ x) (succ y) C t f = choose x y C t f
}

--: chooseSwapping a b c d = if b < a then d else c
fun chooseSwapping : Nat -> Nat -> [C : Set] -> C -> C -> C
{ chooseSwapping zero y C t f = t
; chooseSwapping (succ x) y C t f = chooseSwapping y x C f t
}

--: branch a b c d e = if e < d then c (d - (e + 1)) else if d == e then b else a (e - (d + 1))
fun branch : [C : Set] -> (Nat -> C) -> C -> (Nat -> C) -> Nat -> Nat -> C
{ branch C l e g zero zero = e
; branch C l e g zero (succ y) = l y
; branch C l e g (succ x) zero = g x
; branch C l e g (succ x) (succ y) = branch C l e g x y
}

data Leq : Nat -> Nat -> Set
{ leqZero : [n : Nat] -> Leq zero n
; leqSucc : [m, n : Nat] -> Leq m n -> Leq (succ m) (succ n)
}

data Decision (m, n : Nat) : Set
{ yes : [Leq m n] -> Decision m n
; no : [Leq (succ n) m] -> Decision m n
}

--: decide a b = if b < a then no else yes
fun decide : (m, n : Nat) -> Decision m n
{ decide zero n = yes (leqZero n)
; decide (succ m) zero = no (leqSucc zero m (leqZero m))
; decide (succ m) (succ n) = case decide m n
  { (yes p) -> yes (leqSucc m n p)
  ; (no p) -> no (leqSucc (succ n) m p)
  }
}

data Total (m, n : Nat) : Set
{ left : Leq m n -> Total m n
; right : Leq n m -> Total m n
}

--: keepingProofs a b = if b < a then right b else left a
fun keepingProofs : (m, n : Nat) -> Total m n
{ keepingProofs zero n = left (leqZero n)
; keepingProofs (succ m) zero = right (leqZero (succ m))
; keepingProofs (succ m) (succ n) = case keepingProofs m n
  { (left p) -> left (leqSucc m n p)
  ; (right p) -> right (leqSucc n m p)
  }
}

data Gap : Set { short : Nat -> Nat -> Gap; exact : Nat -> Gap; over : Nat -> Nat -> Gap }

--: gap a b = if b < a then over b (a - (b + 1)) else if a == b then exact a else short a (b - (a + 1))
fun gap : Nat -> Nat -> Gap
{ gap zero zero = exact zero
; gap zero (succ n) = short zero n
; gap (succ m) zero = over zero m
; gap (succ m) (succ n) = case gap m n
  { (short k d) -> short (succ k) d
  ; (exact k) -> exact (succ k)
  ; (over k d) -> over (succ k) d
  }
}

--: between a b c = if b < a then false else if c < b then false else true
fun between : Nat -> Nat -> Nat -> Bool
{ between zero x high = leq x high
; between (succ low) (succ x) (succ high) = between low x high
; between low x high = false
}

--: continuingWithProofs a b c d = if b < a then d else c
fun continuingWithProofs : (m, n : Nat) -> [C : Set] -> ([Leq m n] -> C) -> ([Leq n m] -> C) -> C
{ continuingWithProofs zero n C up down = up (leqZero n)
; continuingWithProofs (succ m) zero C up down = down (leqZero (succ m))
; continuingWithProofs (succ m) (succ n) C up down =
    continuingWithProofs m n C (\ p -> up (leqSucc m n p)) (\ p -> down (leqSucc n m p))
}

--: leastByContinuing a b = if b < a then b else a
let leastByContinuing : Nat -> Nat -> Nat
  = \ m -> \ n -> continuingWithProofs m n Nat (\ p -> m) (\ p -> n)
