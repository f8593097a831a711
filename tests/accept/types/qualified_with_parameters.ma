-- flags: --safe
-- A qualified constructor that is given its parameters has the type that it names.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data A (X : Set) { c (x : X) }
data B (X : Set) { c (x : X) }
let v = A.c Nat 0
let w : A Nat = v
