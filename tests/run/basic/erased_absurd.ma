-- Dropping an erased binder must not run the body early.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

data Empty : Set {}

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun absurd : [A : Set] -> [p : Empty] -> A { absurd A () }

let never : [p : Empty] -> Nat = \ p -> succ (absurd Nat p)

fun pick : Bool -> ([p : Empty] -> Nat) -> Nat
{ pick true k = two
; pick false k = three
}

data Box : Set { box : ([p : Empty] -> Nat) -> Nat -> Box }

fun label : Box -> Nat { label (box k n) = n }

eval let a : Nat = pick true never
eval let b : Nat = label (box (absurd Nat) five)

-- out: a = 2
-- out: b = 5
