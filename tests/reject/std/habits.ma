-- Each message names the cure.
import Std

fun bits : Nat -> Nat { bits 0 = 0; bits (succ n) = 1 + bits (succ n / 2) }
data Rose { rose (children : List Rose) }
fun count : Rose -> Nat { count (rose children) = 1 + sum (map count children) }
fun difference : Nat & Nat -> Nat { difference (left, right) = 0 }
let applied : Nat = succ $ 3
let wrong : Id [1, 2] (range 1 3) = refl
let greet : IO Unit = do { print "a" print "b" }
let million : Id (1000 * 1000) 1000000 = refl
let shown (x : Nat) : IO Unit = printLine $ showNat x
let mixed (x : Nat) (y : Int) : Int = x + y
fun factorial : Nat -> Nat { factorial 0 = 1; factorial n = n * factorial (n - 1) }
let total (xs : List Nat) : Nat = let go = \ ys -> case ys { [] -> 0; y :: more -> y + go more } in go xs
