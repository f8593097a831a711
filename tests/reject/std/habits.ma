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
