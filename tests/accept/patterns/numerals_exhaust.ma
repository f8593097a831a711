-- flags: --safe
-- Numerals cover what a later argument allows.

data Empty : Set {}
data Unit : Set { unit : Unit }
data Bool : Set { true : Bool; false : Bool }
data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun So : Bool -> Set { So true = Unit; So false = Empty }
fun lt : Nat -> Nat -> Bool { lt m zero = false; lt zero (succ n) = true; lt (succ m) (succ n) = lt m n }
fun ok : (n : Nat) -> So (lt n 2) -> Nat { ok zero p = 0; ok (succ zero) p = 1 }
fun ix : (n : Nat) -> So (lt n 2) -> Nat { ix 0 p = 0; ix 1 p = 1 }
