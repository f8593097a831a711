-- flags: --safe
-- In a branch of `case`, the scrutinee is its pattern.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }

fun Choice : Bool -> Set { Choice true = Nat; Choice false = Bool }
let variable (b : Bool) (c : Choice b) : Nat = case b { true -> c; false -> 0 }
let call (f : Nat -> Bool) (n : Nat) : Choice (f n) = case f n { true -> n; false -> true }
let pick (b : Bool) : Nat = case b { true -> 1; false -> 2 }
let stuck (b : Bool) : Id Nat (pick b) (case b { true -> plus 0 1; false -> 2 }) = refl
