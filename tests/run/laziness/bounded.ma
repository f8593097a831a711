-- A function of a bounded size is a memo however it is written. Without, this takes 2^60 steps.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }

let Later : Set = [j < #] -> Bool

fun both : Bool -> Bool -> Bool { both true b = b; both false b = false }

data Box : Set { box : Later -> Box }

fun trailing : Box -> [j < #] -> Bool { trailing (box k) j = both (k #) (k #) }

fun tower : Nat -> Box
{ tower zero = box (\ j -> true)
; tower (succ n) = box (trailing (tower n))
}

let main (n : Nat) : Box = tower n

-- skip: --eval
-- run: 60
-- out: box true
-- run: --depth 0 60
-- out: box ...
