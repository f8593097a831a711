-- The n-th Padovan number, from a stream that refers to itself twice.
-- Without its size the stream is a constant, and is shared. With it, each use computes it anew.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

sized codata Stream : Size -> Set { next : [i : Size] -> Nat -> Stream i -> Stream ($i) }

cofun sums : [i : Size] -> Stream i -> Stream i -> Stream i
{ sums ($ i) (next .i x xs) (next .i y ys) = next i (add x y) (sums i xs ys) }

cofun padovan : [i : Size] -> Stream i
{ padovan ($ i) = next i 1 (next i 1 (sums i (padovan i) (next i 0 (padovan i)))) }

fun nth : Nat -> Stream # -> Nat
{ nth zero (next .# x xs) = x
; nth (succ n) (next .# x xs) = nth n xs
}

let main (n : Nat) : Nat = nth n (padovan #)
