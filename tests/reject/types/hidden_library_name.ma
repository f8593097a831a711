-- The prelude's `Nat` is told from the program's.
-- flags: --prelude
data Nat { o; s (n : Nat) }
let r : Nat = length Bool nil
