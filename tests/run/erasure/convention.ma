-- Erased binders and arguments meet in every grouping, behind type variables.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }
fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }

data Box (A : Set) : Set { box : A -> Box A }

fun once : [A : Set] -> Box ([Bool] -> A) -> Box A { once A (box k) = box (k true) }
fun open : [A : Set] -> Box A -> A { open A (box x) = x }

fun mixed : [Bool] -> Nat -> [Bool] -> [Bool] -> Nat { mixed a n b c = succ n }
fun late : Bool -> [Bool] -> [Bool] -> Nat -> Nat
{ late true a = \ b n -> add n n
; late false = \ a b -> succ
}

let Step : Set = Nat -> Nat
let Rest : Set = [Bool] -> [Bool] -> Nat

eval let a : Nat = open Nat (once Nat (once ([Bool] -> Nat) (box (mixed true 1))))
eval let b : Nat = open (Nat -> Rest) (once (Nat -> Rest) (box mixed)) 2 true true
eval let c : Nat = open Step (once Step (once ([Bool] -> Step) (box (late true)))) 2
eval let d : Nat = open ([Bool] -> [Bool] -> Step) (box (late false)) true true 4
eval let e : Box ([Bool] -> Nat) = once ([Bool] -> Nat) (box (mixed true 1))

-- out: a = 2
-- out: b = 3
-- out: c = 4
-- out: d = 5
-- out: e = box <function>
