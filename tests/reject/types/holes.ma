-- A hole shows its goal and its variables. What evaluates one has no message of its own.

data Nat { zero; succ (n : Nat) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }

fun add : [A : Set] -> Nat -> Nat -> Nat { add A zero m = ?base; add A (succ n) m = succ ? }
let sum : Id Nat (add Nat 0 0) 0 = refl
fun open : ? -> Nat { open x = 0 }
