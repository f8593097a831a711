-- flags: --safe
-- `check` and `fail` forget their declarations, and `fail` wants a type error.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }

check let value : Nat = 1
fail let value : Nat = true
fail fun value : Nat { value = value }
let value : Bool = true
