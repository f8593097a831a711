-- An argument of `main` may have an indexed type, and only its members are read.
-- run: 'vcons 1 (vcons 2 vnil)' 2 5000
-- out: (1, 2)
-- run: vnil 2 0
-- err: expected `vcons`
-- status: 2
-- run: 'vcons 1 vnil' 3 0
-- err: argument 2
-- status: 2

data Nat { zero; succ : Nat -> Nat }
data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}
data Fin : Nat -> Set
{ first : [n : Nat] -> Fin (succ n)
; later : [n : Nat] -> Fin n -> Fin (succ n)
}

fun main : [n, m : Nat] -> Vec Nat (succ n) -> Fin 3 -> Fin m -> Nat & Fin 3 { main n m (vcons .n x _) k l = x, k }
