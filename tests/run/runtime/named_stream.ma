-- A stream with a top-level name is collected behind its walker once no code can name it again.
-- skip: --eval --no-erase stress
-- run: --memory 16M 3000000
-- out: early = 5
-- out: 3000000

data Nat { zero; succ (n : Nat) }

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> A -> Stream A i -> Stream A ($ i)
}

cofun from : [i : Size] -> Nat -> Stream Nat i
{ from ($ i) n = next i n (from i (succ n))
}

fun nth : Nat -> Stream Nat # -> Nat
{ nth  zero    (next .# x xs) = x
; nth (succ n) (next .# x xs) = nth n xs
}

let naturals : Stream Nat # = from # zero

eval let early : Nat = nth 5 naturals

let main : Nat -> Nat = \ n -> nth n naturals
