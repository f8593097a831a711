-- Codata without sizes, finite and infinite.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

codata CoList : Set { stop : CoList; more : Nat -> CoList -> CoList }

fun thaw : List Nat -> CoList
{ thaw nil = stop
; thaw (cons x xs) = more x (thaw xs)
}

fun prefix : Nat -> CoList -> List Nat
{ prefix zero s = nil
; prefix (succ n) stop = nil
; prefix (succ n) (more x xs) = cons x (prefix n xs)
}

cofun forever : Nat -> CoList { forever x = more x (forever x) }

eval let a : List Nat = prefix five (thaw (cons one (cons two nil)))
eval let b : List Nat = prefix two (forever three)

-- out: a = cons 1 (cons 2 nil)
-- out: b = cons 3 (cons 3 nil)
