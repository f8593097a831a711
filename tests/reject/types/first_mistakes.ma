-- Habits from other languages get a hint.

data Nat { zero; succ : Nat -> Nat }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }

let sum (m, n : Nat) : Nat = m + n
let apply [A : Set] (f : A -> A) (x : A) : A = f x
let implicit : Nat = apply (\ n -> n) 1
data Bounded (low : Nat) { bounded (n : Nat) (p : Id Nat (plus low n) 9) }
