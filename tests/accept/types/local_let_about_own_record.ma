-- The type of `x` speaks of the record being defined, which has no name. It survives a `let`.
data Nat { zero; succ (n : Nat) }
data Box (n : Nat) { box }
record Boxed { boxed (size : Nat) (keep : Box size -> Box size) } fields size, keep
fun example : Boxed
{ example .size = zero
; example .keep x = let constant (n : Nat) = x in constant zero
}
