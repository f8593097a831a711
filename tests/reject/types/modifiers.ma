-- `fail` is an error when its declaration checks.

data Nat { zero; succ : Nat -> Nat }

fail let value : Nat = 1
