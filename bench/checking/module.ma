module Checking
-- Ordinary definitions, with no hidden argument or size given. `classic.ma` is its twin.
data Bool { false; true }
-- copied from here
data Maybe (A : Set) { nothing; just (a : A) }
data Id {A : Set} (a : A) : A -> Set { refl : Id a a }
sized data Nat { zero; succ (n : Nat) }
sized data List (A : Set) { nil; cons (x : A) (xs : List A) }
data Vec (A : Set) : Nat -> Set
{ end : Vec A zero
; more : {n : Nat} -> A -> Vec A n -> Vec A (succ n)
}
codata Stream (A : Set) { next (x : A) (xs : Stream A) }

fun add : Nat -> Nat -> Nat
{ add zero n = n
; add (succ m) n = succ (add m n)
}
fun minus : Nat -> Nat -> Nat
{ minus (succ m) (succ n) = minus m n
; minus m n = m
}
fun divide : Nat -> Nat -> Nat
{ divide zero d = zero
; divide (succ n) d = succ (divide (minus n d) d)
}
fun leq : Nat -> Nat -> Bool
{ leq zero n = true
; leq (succ m) zero = false
; leq (succ m) (succ n) = leq m n
}
fun append : {A : Set} -> List A -> List A -> List A
{ append nil ys = ys
; append (cons x xs) ys = cons x (append xs ys)
}
fun filter : {A : Set} -> (A -> Bool) -> List A -> List A
{ filter p nil = nil
; filter p (cons x xs) = if p x then cons x (filter p xs) else filter p xs
}
fun sort : List Nat -> List Nat
{ sort nil = nil
; sort (cons p xs) =
    append (sort (filter (\ x -> leq x p) xs)) (cons p (sort (filter (\ x -> leq (succ p) x) xs)))
}
fun andThen : {A, B : Set} -> Maybe A -> (A -> Maybe B) -> Maybe B
{ andThen nothing k = nothing
; andThen (just a) k = k a
}
fun each : {A, B : Set} -> List A -> (A -> List B) -> List B
{ each nil k = nil
; each (cons a as) k = append (k a) (each as k)
}
fun join : {A : Set} {m, n : Nat} -> Vec A m -> Vec A n -> Vec A (add m n)
{ join end ys = ys
; join (more x xs) ys = more x (join xs ys)
}
fun cong : {A, B : Set} -> (f : A -> B) -> {a, b : A} -> Id a b -> Id (f a) (f b)
{ cong f refl = refl }
fun addZero : (n : Nat) -> Id (add n zero) n
{ addZero zero = refl
; addZero (succ n) = cong succ (addZero n)
}
cofun smap : {A, B : Set} -> (A -> B) -> Stream A -> Stream B
{ smap f (next x xs) = next (f x) (smap f xs) }
cofun nats : Stream Nat { nats = next zero (smap succ nats) }
