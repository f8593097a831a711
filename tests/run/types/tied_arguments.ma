-- Two arguments that share an index cannot be read apart, so the program refuses them.
-- run: vnil 'vcons 1 vnil'
-- err: argument 1
-- status: 2

data Nat { zero; succ : Nat -> Nat }
data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}

fun main : [n : Nat] -> Vec Nat n -> Vec Nat n -> Nat { main .zero vnil vnil = 0; main .(succ n) (vcons n x xs) (vcons .n y ys) = y }
