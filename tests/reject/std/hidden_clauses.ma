-- A misspelt constructor is a variable. The warnings come with the error of the last line.
import Std

fun toNat : Bool -> Nat { toNat True = 1; toNat False = 0 }
fun orZero : Maybe Nat -> Nat { orZero Nothing = 0; orZero (just n) = n }
let twice (c : Char) : Nat = case c { 'a' -> 1; 'b' -> 2; 'a' -> 3; _ -> 4 }
fun fine : Nat -> Nat -> Nat { fine 0 _ = 0; fine _ 0 = 1; fine _ _ = 2 }
let wrong : Nat = true
