-- flags: --budget 100000
-- Walking a shared value as a tree ends with the budget.

data Nat { zero; succ (n : Nat) }
data Two ++(A, B : Set) { two (a : A) (b : B) }
fun Doubled : Nat -> Set -> Set { Doubled zero A = A; Doubled (succ n) A = Doubled n (Two A A) }
data Tree { leaf; node (l, r : Tree) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
fun doubled : Nat -> Tree -> Tree { doubled zero t = t; doubled (succ n) t = doubled n (node t t) }

data Index : Tree -> Set { index : Index (doubled 50 leaf) }
data Field { field (x : Doubled 50 Nat) }
fun solve : (x : Tree) -> Id Tree x (doubled 50 leaf) -> Nat { solve x refl = 0 }
