-- The arguments of main come from the command line, written as values are shown.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data Bool : Set { true : Bool; false : Bool }

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

fun sum : List Nat -> Nat
{ sum nil = zero
; sum (cons x xs) = add x (sum xs)
}

fun main : Bool -> Nat -> List Nat -> Nat
{ main true n xs = add n (sum xs)
; main false n xs = n
}

-- run: true 4 'cons 1 (cons 2 nil)'
-- out: 7
-- run: false 12 nil
-- out: 12
