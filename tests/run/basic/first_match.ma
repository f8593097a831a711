-- Overlapping clauses: the first that matches wins.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun which : Bool -> Nat -> Bool -> Nat
{ which true (succ (succ n)) c = n
; which b zero true = one
; which false n false = two
; which b (succ n) true = three
; which b n c = five
}

eval let a : Nat = which true two true
eval let b : Nat = which false zero true
eval let c : Nat = which false zero false
eval let d : Nat = which true one true
eval let e : Nat = which true one false

-- out: a = 0
-- out: b = 1
-- out: c = 2
-- out: d = 3
-- out: e = 5
