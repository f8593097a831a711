-- A default that is itself a recursive call is no accumulator: the search stops at the first hit.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
-- `ack 5 5` never finishes.
fun ack : Nat -> Nat -> Nat
{ ack zero n = succ n; ack (succ m) zero = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }

data Tree : Set { miss : Tree; hit : Nat -> Tree; fork : Tree -> Tree -> Tree }

fun search : Tree -> Nat -> Nat
{ search miss default = default
; search (hit n) default = ack n n
; search (fork l r) default = search l (search r default)
}

let main (t : Tree) : Nat = search t 0

-- run: 'fork (fork miss (hit 2)) (hit 5)'
-- out: 7
