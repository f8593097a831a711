-- Erasing the size leaves one shared stream; its elements outgrow a machine word.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A ($ i)
} fields head, tail

fun nth : [A : Set] -> Nat -> Stream A # -> A
{ nth A zero (next .# x xs) = x
; nth A (succ n) (next .# x xs) = nth A n xs
}

cofun adds : [i : Size] -> Stream Nat i -> Stream Nat i -> Stream Nat i
{ adds ($ i) (next .i a as) (next .i b bs) = next i (add a b) (adds i as bs)
}

cofun fibs : [i : Size] -> Stream Nat i
{ fibs ($ i) = next i zero (adds i (next i one (fibs i)) (fibs i))
}

let main : Nat -> Nat = \ n -> nth Nat n (fibs #)

-- skip: --eval -O0 --no-erase
-- run: 7
-- out: 13
-- run: 90
-- out: 2880067194370816120
-- run: 300
-- out: 222232244629420445529739893461909967206666939096499764990979600
