-- flags: --safe
-- A case that the indices rule out needs no clause.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}
data Unit { unit }
data Maybe ++(A : Set) { nothing; just : A -> Maybe A }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }
data Vec ++(A : Set) : Nat -> Set
{ vnil : Vec A zero
; vcons : [n : Nat] -> A -> Vec A n -> Vec A (succ n)
}
data Fin : Nat -> Set
{ first : [n : Nat] -> Fin (succ n)
; later : [n : Nat] -> Fin n -> Fin (succ n)
}

fun zip : [n : Nat] -> Vec Nat n -> Vec Nat n -> Vec Nat n
{ zip .zero vnil vnil = vnil
; zip .(succ n) (vcons n x xs) (vcons .n y ys) = vcons n (plus x y) (zip n xs ys)
}
fun lookup : [n : Nat] -> Vec Nat n -> Fin n -> Nat
{ lookup .(succ n) (vcons n x xs) (first .n) = x
; lookup .(succ n) (vcons n x xs) (later .n k) = lookup n xs k
}
fun abort : [A : Set] -> Empty -> A {}
fun nested : Maybe (Nat & Empty) -> Nat { nested nothing = 0 }
fun IsZero : Nat -> Set { IsZero zero = Unit; IsZero (succ n) = Empty }
fun computed : (n : Nat) -> [IsZero n] -> Bool { computed zero p = true }
fun equal : (a, b : Bool) -> Id Bool a b -> Nat { equal true true p = 0; equal false false p = 1 }
fun later' : Bool -> Bool -> Empty -> Nat { later' true = \ b e -> 0 }
let branches (k : Fin 0) : Nat = case k {}
