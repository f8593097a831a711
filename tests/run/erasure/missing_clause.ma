-- A missing clause names its function and position, after the output so far.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

fun pred : Nat -> Nat { pred (succ n) = n }

eval let fine : Nat = pred 3

let main (n : Nat) : Nat = pred n

-- run: 0
-- out: fine = 2
-- err: missing clause in `pred` at
-- err: missing_clause.ma:5:
-- status: 1
