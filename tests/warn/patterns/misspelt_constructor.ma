-- A misspelt constructor is a variable, which hides the clauses after it.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }

fun isZero : Nat -> Bool { isZero zreo = true; isZero (succ n) = false }
