-- flags: --safe
-- Functions, records that are not recursive, units and empty types have eta.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}
data Unit { unit }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

data Pair ++(A, B : Set) { pair (left : A) (right : B) } fields left, right
let function (f : Nat -> Nat) : Id (Nat -> Nat) f (\ x -> f x) = refl
let record' (p : Pair Nat Bool) : Id (Pair Nat Bool) p (pair (left p) (p .right)) = refl
let units (a, b : Unit) : Id Unit a b = refl
let empties (a, b : Empty) : Id Empty a b = refl
let proofs (n : Nat) (p : Id Nat n n) : Id (Id Nat n n) p refl = refl
fun swap : Pair Nat Bool -> Pair Bool Nat { swap (pair a b) = pair b a }
let matched (p : Pair Nat Bool) : Id Bool (swap p .left) (p .right) = refl
