-- An accumulator that the end of a loop may drop does not become a chain of memos.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data Bool : Set { true : Bool; false : Bool }

fun flip : Nat -> Bool -> Bool
{ flip zero true = false; flip zero false = true; flip (succ n) b = flip n b }

fun loop : Nat -> Bool -> Bool -> Bool
{ loop zero true state = state
; loop zero false state = false
; loop (succ n) wanted state = loop n wanted (flip 1 state)
}

let main (n : Nat) (wanted : Bool) : Bool = loop n wanted false

-- skip: --eval stress
-- run: --memory 64M 10000001 true
-- out: true
