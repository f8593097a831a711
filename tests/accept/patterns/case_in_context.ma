-- flags: --safe
-- A `case` knows what outer ones matched, and which locals it makes impossible.

data Empty {}
data Unit { unit }
data Nat { zero; suc (n : Nat) }
fun Pos : Nat -> Set { Pos zero = Empty; Pos (suc n) = Unit }
let pred (n : Nat) (p : Pos n) : Nat = case n { (suc m) -> m }
let again (n : Nat) : Nat = case n { zero -> zero; (suc m) -> case n { (suc k) -> k } }
