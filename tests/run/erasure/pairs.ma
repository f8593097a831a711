-- A pair with an erased first component is its second, in patterns, arguments and output.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

let Hidden (A : Set) : Set = [Nat] & A

fun swap : Hidden (Nat & Hidden Nat) -> Hidden Nat & Hidden (Nat & Nat)
{ swap (k, a, l, b) = ((k, b), (l, a, b)) }

eval let list : List (Hidden (List Nat)) = cons (7, cons 1 nil) nil

let main (p : Hidden (Nat & Hidden Nat)) : Hidden Nat & Hidden (Nat & Nat) = swap p

-- run: '(1, 2)'
-- out: list = cons (cons 1 nil) nil
-- out: (2, 1, 2)
