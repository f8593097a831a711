-- Both branches of an if function recurse: evaluating both takes 2^n steps.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun leq : Nat -> Nat -> Bool
{ leq zero y = true
; leq (succ x) zero = false
; leq (succ x) (succ y) = leq x y
}

fun if : [A : Set] -> Bool -> A -> A -> A
{ if A true t e = t
; if A false t e = e
}

fun down : Nat -> List Nat
{ down zero = nil
; down (succ n) = cons n (down n)
}

fun length : List Nat -> Nat
{ length nil = zero
; length (cons x xs) = succ (length xs)
}

fun pickLeq : Nat -> Nat -> [C : Set] -> C -> C -> C
{ pickLeq zero y C t e = t
; pickLeq (succ x) zero C t e = e
; pickLeq (succ x) (succ y) C t e = pickLeq x y C t e
}

fun above : Nat -> List Nat -> List Nat
{ above p nil = nil
; above p (cons x xs) = if (List Nat) (leq x p) (above p xs) (cons x (above p xs))
}

fun below : Nat -> List Nat -> List Nat
{ below p nil = nil
; below p (cons x xs) = pickLeq p x (List Nat) (below p xs) (cons x (below p xs))
}

fun main : Nat -> Nat -> Nat { main n p = length (below p (above two (down n))) }

-- run: 8 5
-- out: 2
-- run: 1000 900
-- out: 897
