-- The number of arguments depends on a value; constructors are applied partly.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

fun Sum : Nat -> Set { Sum zero = Nat; Sum (succ n) = Nat -> Sum n }

fun total : (n : Nat) -> Nat -> Sum n
{ total zero acc = acc
; total (succ n) acc = \ x -> total n (add acc x)
}

fun fold : [A, B : Set] -> (A -> B -> B) -> B -> List A -> B
{ fold A B f z nil = z
; fold A B f z (cons x xs) = f x (fold A B f z xs)
}

let push : List Nat -> List Nat = cons five

eval let a : Nat = total (add five three) zero one one one one one one two three
eval let b : List Nat = fold Nat (List Nat) cons (push nil) (cons one (cons two nil))

-- out: a = 11
-- out: b = cons 1 (cons 2 (cons 5 nil))
