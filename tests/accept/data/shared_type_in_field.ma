-- flags: --safe
-- A field whose type is shared is not walked as a tree.

data Nat { zero; succ (n : Nat) }
data Two ++(A, B : Set) { two (a : A) (b : B) }
fun Doubled : Nat -> Set -> Set { Doubled zero A = A; Doubled (succ n) A = Doubled n (Two A A) }
data Holder { hold [A : Set] (x : Nat -> Doubled 50 Nat) }
