-- Numerals and constructors mix in one match, and the first clause wins.
-- out: a = (1, 2, 3, 5, 0)
-- out: b = (7, 8)

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }

fun pick : Nat -> Nat { pick 0 = 1; pick 100000000000000000000 = 2; pick 3 = 3; pick (succ (succ n)) = n; pick n = 0 }
fun sparse : Nat -> Bool -> Nat { sparse 1000 true = 7; sparse n b = 8 }
eval let a : Nat & Nat & Nat & Nat & Nat = pick 0, pick 100000000000000000000, pick 3, pick 7, pick 1
eval let b : Nat & Nat = sparse 1000 true, sparse 1000 false
