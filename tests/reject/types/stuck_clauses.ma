-- A clause that is merely stuck is not passed over, in a function or in a `case`.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }

fun isZero : Nat -> Bool { isZero 0 = true; isZero n = false }
let function (n : Nat) : Id Bool (isZero n) false = refl
let branch (n : Nat) : Id Bool (case n { zero -> true; m -> false }) false = refl
let nested (g : Nat -> Nat) : Id Bool (isZero (g 1)) false = refl
