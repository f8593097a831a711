-- Types and type functions passed as ordinary arguments, and applied there.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

let use : (R : Set) -> (F : Set -> Set) -> (Set -> R) -> R = \ R F k -> k (F Bool)

data Pack : Set 1 { pack : (A : Set) -> A -> (A -> Nat) -> Pack }

fun open : Pack -> Nat { open (pack A x show) = show x }

let twice : (A : Set) -> (A -> A) -> A -> A = \ A f x -> f (f x)

eval let a : Nat = use Nat (\ X -> X -> X) (\ X -> three)
eval let b : Nat = open (pack (Nat -> Nat) succ (\ f -> f two))
eval let c : Nat = twice (Nat -> Nat) (twice Nat) succ one

-- out: a = 3
-- out: b = 3
-- out: c = 5
