-- flags: --safe
-- In a `mutual` block an unmarked parameter is unrestricted, so it may go to a function.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Unit { unit }

fun Slots : Nat -> Set { Slots zero = Unit; Slots (succ n) = Bool & Slots n }
mutual {
  data Row (n : Nat) { row : Slots n -> Table n -> Row n }
  data Table (n : Nat) { end; more : Row n -> Table n }
}
