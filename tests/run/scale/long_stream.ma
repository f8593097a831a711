-- A walked stream is collected behind the walker, also when it has a top-level name.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A ($ i)
} fields head, tail

fun nth : [A : Set] -> Nat -> Stream A # -> A
{ nth A zero (next .# x xs) = x
; nth A (succ n) (next .# x xs) = nth A n xs
}

cofun from : [i : Size] -> Nat -> Stream Nat i
{ from ($ i) n = next i n (from i (succ n))
}

cofun smap : (Nat -> Nat) -> [i : Size] -> Stream Nat i -> Stream Nat i
{ smap f ($ i) (next .i x xs) = next i (f x) (smap f i xs)
}

let naturals : Stream Nat # = from # zero

let main : Nat -> Nat = \ n -> nth Nat n (smap succ # naturals)

-- skip: stress
-- run: 4
-- out: 5
-- run: 200000
-- out: 200001
