-- Pairs, codata and open proofs have no eta.

data Nat { zero; succ : Nat -> Nat }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

fun left : Nat & Nat -> Nat { left (a, b) = a }
fun right : Nat & Nat -> Nat { right (a, b) = b }
let pairs (p : Nat & Nat) : Id (Nat & Nat) p (left p, right p) = refl
let streams (s : Stream Nat #) : Id (Stream Nat #) s (next # (head s) (tail s)) = refl
let proofs (m, n : Nat) (p, q : Id Nat m n) : Id (Id Nat m n) p q = refl
