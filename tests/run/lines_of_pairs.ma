-- `--lines` prints a sequence that is made of pairs.
-- run: --lines
-- out: 1
-- out: 2

data Unit { unit }
data Nat { zero; succ (n : Nat) }
cofun Row : Nat -> Set { Row zero = Unit; Row (succ n) = Nat & Row n }
let main : Row 2 = (1, 2, unit)
