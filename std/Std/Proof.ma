-- Equality, and the laws of `+` and `*` on `Nat`. The proofs that these functions take are erased.
module Std.Proof

import Std.Nat (Nat)

-- `Id a b` says that `a` equals `b`. `refl` proves it where both compute to the same.
data Id {A : Set} (a : A) : A -> Set { refl : Id a a }

-- An equation holds in both directions.
fun sym : {A : Set} {a, b : A} -> [Id a b] -> Id b a { sym refl = refl }

-- Equations chain.
fun trans : {A : Set} {a, b, c : A} -> [Id a b] -> [Id b c] -> Id a c { trans refl refl = refl }

-- A function gives equal results for equal arguments.
fun cong : {A, B : Set} -> [f : A -> B] -> {a, b : A} -> [Id a b] -> Id (f a) (f b)
{ cong _ refl = refl }

-- What holds of a value holds of an equal one.
fun subst : {A : Set} -> [P : A -> Set] -> {a, b : A} -> [Id a b] -> P a -> P b
{ subst _ refl holds = holds }

-- 0 is neutral on the right. On the left, that holds by `refl`.
fun addZero : (n : Nat) -> Id (n + 0) n
{ addZero 0 = refl
; addZero (succ n) = cong succ (addZero n)
}

-- A successor moves out of the right of a sum.
fun addSucc : (m, n : Nat) -> Id (m + succ n) (succ (m + n))
{ addSucc 0 _ = refl
; addSucc (succ m) n = cong succ (addSucc m n)
}

-- Addition is commutative.
fun addComm : (m, n : Nat) -> Id (m + n) (n + m)
{ addComm 0 n = sym (addZero n)
; addComm (succ m) n = trans (cong succ (addComm m n)) (sym (addSucc n m))
}

-- Addition is associative.
fun addAssoc : (a, b, c : Nat) -> Id (a + b + c) (a + (b + c))
{ addAssoc 0 _ _ = refl
; addAssoc (succ a) b c = cong succ (addAssoc a b c)
}

private fun addSwap : (a, b, c : Nat) -> Id (a + (b + c)) (b + (a + c))
{ addSwap 0 _ _ = refl
; addSwap (succ a) b c = trans (cong succ (addSwap a b c)) (sym (addSucc b (a + c)))
}

-- 0 absorbs on the right.
fun mulZero : (n : Nat) -> Id (n * 0) 0
{ mulZero 0 = refl
; mulZero (succ n) = mulZero n
}

-- 1 is neutral on the right. On the left, that is `addZero`.
fun mulOne : (n : Nat) -> Id (n * 1) n
{ mulOne 0 = refl
; mulOne (succ n) = cong succ (mulOne n)
}

-- A successor on the right of a product adds the left factor.
fun mulSucc : (m, n : Nat) -> Id (m * succ n) (m + m * n)
{ mulSucc 0 _ = refl
; mulSucc (succ m) n = cong succ (trans (cong (\ x -> n + x) (mulSucc m n)) (addSwap n m (m * n)))
}

-- Multiplication is commutative.
fun mulComm : (m, n : Nat) -> Id (m * n) (n * m)
{ mulComm 0 n = sym (mulZero n)
; mulComm (succ m) n = trans (cong (\ x -> n + x) (mulComm m n)) (sym (mulSucc n m))
}

-- A factor on the right distributes over a sum.
fun distribRight : (a, b, c : Nat) -> Id ((a + b) * c) (a * c + b * c)
{ distribRight 0 _ _ = refl
; distribRight (succ a) b c =
    trans (cong (\ x -> c + x) (distribRight a b c)) (sym (addAssoc c (a * c) (b * c)))
}

-- So does one on the left.
let distribLeft (a, b, c : Nat) : Id (a * (b + c)) (a * b + a * c) =
  let first = cong (\ x -> x + c * a) (mulComm b a) in
  let second = cong (\ x -> a * b + x) (mulComm c a) in
  trans (mulComm a (b + c)) (trans (distribRight b c a) (trans first second))

-- Multiplication is associative.
fun mulAssoc : (a, b, c : Nat) -> Id (a * b * c) (a * (b * c))
{ mulAssoc 0 _ _ = refl
; mulAssoc (succ a) b c =
    trans (distribRight b (a * b) c) (cong (\ x -> b * c + x) (mulAssoc a b c))
}
