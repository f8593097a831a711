-- Erased indices leave no fields behind, and impossible clauses may be left out.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

fun add : Nat -> Nat -> Nat
{ add zero y = y
; add (succ x) y = succ (add x y)
}

data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}

data Fin : Nat -> Set
{ fz : [n : Nat] -> Fin (succ n)
; fs : [n : Nat] -> Fin n -> Fin (succ n)
}

fun append : [A : Set] -> [m, n : Nat] -> Vec A m -> Vec A n -> Vec A (add m n)
{ append A .zero n vnil ys = ys
; append A .(succ m) n (vcons m x xs) ys = vcons (add m n) x (append A m n xs ys)
}

fun at : [A : Set] -> [n : Nat] -> Vec A n -> Fin n -> A
{ at A .(succ n) (vcons n x xs) (fz .n) = x
; at A .(succ n) (vcons n x xs) (fs .n k) = at A n xs k
}

eval let v : Vec Nat three = append Nat one two (vcons zero five vnil) (vcons one one (vcons zero two vnil))
eval let k : Fin three = fs two (fs one (fz zero))
eval let x : Nat = at Nat three v k

-- out: v = vcons 5 (vcons 1 (vcons 2 vnil))
-- out: k = 2
-- out: x = 2
