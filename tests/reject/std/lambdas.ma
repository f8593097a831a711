-- Sections, annotations and absurd lambdas are checked.
import Std

let split = map (* 2 + 3) [1]
let base = map (-2 ^) [1]
let wrong = ('a' : Nat)
let other = map (\ (x : Bool) -> x) "a"
let false_claim : Id 1 1 -> Empty = \ ()
let leak : [n : Nat] -> Nat = \ (n : Nat) -> n
