-- flags: --safe
-- Each of these stands next to a trusted rule, and needs none.

data Unit { unit }
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
data Two ++(A, B : Set) { two (l : A) (r : B) } fields l, r

-- Eta for tuples needs no evidence, and variables and calls give it for the rest.
let pairing : Id (Two Nat Bool -> Two Nat Bool) (\ p -> p) (\ p -> two (p .l) (p .r)) = refl
let units (f : Nat -> Unit) (u : Unit) : Id Unit (f 3) u = refl
let proofs (p : (n : Nat) -> Id Nat n n) : Id (Id Nat 2 2) (p 2) refl = refl

-- Infinitely branching sized data closes, and may be split twice.
sized data Ord : Size -> Set
{ z : [i : Size] -> Ord $i
; s : [i : Size] -> Ord i -> Ord $i
; lim : [i : Size] -> (Nat -> Ord i) -> Ord $i
}
fun isLarge : [i : Size] -> Ord i -> Bool
{ isLarge .($$ i) (s .($ i) (s i x)) = true
; isLarge i x = false
}

-- A type may hide a large argument, and relate sizes.
data Expr : Set -> Set
{ lit [A : Set] (x : A) : Expr A
; app [A, B : Set] (f : Expr (A -> B)) (x : Expr A) : Expr B
}
fun value : [A : Set] -> Expr A -> A
{ value .A (lit A x) = x
; value .B (app A B f x) = value (A -> B) f (value A x)
}
data Job : Set -> Set { done [A : Set] (x : A) : Job A; both [A, B : Set] (p : Two (Job A) (Job B)) : Job A }
fun first : [A : Set] -> Job A -> A { first .A (done A x) = x; first .A (both A B (two j k)) = first A j }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
fun move : [i, j : Size] -> Eq i j -> Ord i -> Ord j { move i .i eq x = x }

-- A sum descends with either part, even if the other is `#`.
fun race : [i, j : Size] -> |i + j| -> Ord i -> Ord j -> Bool
{ race i j (s (i > k) x) y = race j k y x
; race i j x y = true
}

-- A clause that matches nothing can be compared with the function of its singleton type.
let same : Nat -> Nat = \ n -> n
fun copy : <same : Nat -> Nat> { copy n = n }

-- Data with a monotone size is continuous without `sized`.
data Tally : +Size -> Set { blank [i : Size] : Tally $i; mark [i : Size] (t : Tally i) : Tally $i }
fun count : [i : Size] -> Tally i -> Nat { count .($j) (blank j) = 0; count .($j) (mark j t) = succ (count j t) }

-- A sized universe closes, as its meaning ignores the size.
mutual {
  sized data Code : Size -> Set
  { number : [i : Size] -> Code $i
  ; arrow : [i : Size] -> (a : Code i) -> (Meaning i a -> Code i) -> Code $i
  }
  fun Meaning : [i : Size] -> Code i -> Set
  { Meaning i (number (i > j)) = Nat
  ; Meaning i (arrow (i > j) a b) = (x : Meaning j a) -> Meaning j (b x)
  }
}
