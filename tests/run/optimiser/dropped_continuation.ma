-- One path replaces its continuation by a constant function, so a guess at a closed form goes wrong.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

fun skip : Nat -> (Nat -> Nat) -> Nat
{ skip (succ (succ n)) k = skip n k
; skip zero k = k 3
; skip (succ n) k = skip n (\ r -> n)
}

let main (n : Nat) : Nat & (Nat -> (Nat -> Nat) -> Nat) = (skip n succ, skip)

-- run: 4
-- out: (4, <function>)
-- run: 5
-- out: (0, <function>)
