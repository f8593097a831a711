-- A dotted constructor must be implied, and two cannot vouch for each other.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }

fun guess : [Nat] -> Bool { guess (.succ n) = true }
data Row (n : Nat) { end : Row zero; cell (b : Bool) : Row (succ m) }
fun circular : [n : Nat] -> [Row n] -> Bool { circular (.succ n) (.cell b) = true }
