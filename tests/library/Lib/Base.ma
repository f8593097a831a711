module Lib.Base
-- Numbers, lists and streams, for the tests of modules.

data Empty {}
data Bool { false; true }
data Maybe (A : Set) { nothing; just (a : A) }
data Id {A : Set} (a : A) : A -> Set { refl : Id a a }
sized data Nat { zero; succ (n : Nat) }
sized data List (A : Set) { nil; cons (x : A) (xs : List A) }
codata Stream (A : Set) { next (head : A) (tail : Stream A) } fields head, tail

infixr 5 :: = cons
infixr 5 :: = next

fun add : Nat -> Nat -> Nat { add zero n = n; add (succ m) n = succ (add m n) }
infixl 6 + = add

fun mul : Nat -> Nat -> Nat { mul zero n = 0; mul (succ m) n = n + mul m n }
infixl 7 * = mul

fun minus : Nat -> Nat -> Nat { minus (succ m) (succ n) = minus m n; minus m _ = m }
infixl 6 - = minus

fun leq : Nat -> Nat -> Bool { leq zero _ = true; leq (succ m) zero = false; leq (succ m) (succ n) = leq m n }
infix 4 <= = leq

fun append : {A : Set} -> List A -> List A -> List A { append [] ys = ys; append (x :: xs) ys = x :: append xs ys }
infixr 5 ++ = append

fun map : {A, B : Set} -> (A -> B) -> List A -> List B { map f [] = []; map f (x :: xs) = f x :: map f xs }

fun filter : {A : Set} -> (A -> Bool) -> List A -> List A
{ filter keep [] = []
; filter keep (x :: xs) = if keep x then x :: filter keep xs else filter keep xs
}

cofun smap : {A, B : Set} -> (A -> B) -> Stream A -> Stream B { smap f (x :: xs) = f x :: smap f xs }

cofun zipWith : {A, B, C : Set} -> (A -> B -> C) -> Stream A -> Stream B -> Stream C
{ zipWith f (a :: as) (b :: bs) = f a b :: zipWith f as bs }

fun nth : {A : Set} -> Nat -> Stream A -> A { nth zero s = head s; nth (succ n) s = nth n (tail s) }

private let secret : Nat = 7
eval let onlyWhenMain : Nat = secret
