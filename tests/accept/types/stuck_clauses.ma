-- flags: --safe
-- A clause is passed over after a clash, even if another of its patterns is stuck.

data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

fun both : Bool -> Bool -> Bool { both true true = true; both a b = false }
let clash (b : Bool) : Id Bool (both b false) false = refl
