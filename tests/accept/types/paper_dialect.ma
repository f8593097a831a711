-- flags: --safe
-- Constructors and projections may be given their type's parameters, or not.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data List ++(A : Set) { nil; cons : A -> List A -> List A }

data Pair ++(A, B : Set) { pair (left : A) (right : B) } fields left, right
fun copy : [A : Set] -> List A -> List A { copy A (nil .A) = nil A; copy A (cons .A x xs) = cons x (copy A xs) }
fun length : [A : Set] -> List A -> Nat { length .A (nil A) = 0; length A (cons x xs) = succ (length A xs) }
let partial : List Nat -> List Nat = cons Nat 1
let projected (p : Pair Nat Bool) : Bool = right Nat Bool p
let inferred = pair Nat Bool 1 true
