-- Recursion hundreds of thousands of calls deep, while the collector runs.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

fun down : Nat -> List Nat
{ down zero = nil
; down (succ n) = cons n (down n)
}

fun length : List Nat -> Nat
{ length nil = zero
; length (cons x xs) = succ (length xs)
}

fun keep : List Nat -> List Nat -> List Nat
{ keep nil ys = ys
; keep (cons x xs) ys = xs
}

fun rebuild : List Nat -> List Nat
{ rebuild nil = nil
; rebuild (cons x xs) = keep (cons x (cons x (rebuild xs))) xs
}

let main : Nat -> Nat = \ n -> length (rebuild (down n))

-- run: 3
-- out: 3
-- run: 300000
-- out: 300000
