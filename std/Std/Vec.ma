-- Lists whose type says how long they are, and the places in them.
module Std.Vec

import Std.Basic
import Std.Nat (Nat)
import Std.List (List, length)

-- A list of exactly so many elements, written `a :: b :: vnil`. The length is erased.
data Vec (A : Set) : Nat -> Set
{ vnil : Vec A 0
; vcons : {n : Nat} -> A -> Vec A n -> Vec A (succ n)
}

infixr 5 :: = vcons

-- A number below the given one. At run time it is a plain number.
data Fin : Nat -> Set
{ fzero : {n : Nat} -> Fin (succ n)
; fsucc : {n : Nat} -> Fin n -> Fin (succ n)
}

-- The number without its bound.
fun toNat : {n : Nat} -> Fin n -> Nat
{ toNat fzero = 0
; toNat (fsucc place) = succ (toNat place)
}

-- The first element.
fun head : {A : Set} {n : Nat} -> Vec A (succ n) -> A { head (x :: _) = x }

-- All but the first.
fun tail : {A : Set} {n : Nat} -> Vec A (succ n) -> Vec A n { tail (_ :: xs) = xs }

-- The element at this place, which is sure to be there.
fun at : {A : Set} {n : Nat} -> Fin n -> Vec A n -> A
{ at fzero (x :: _) = x
; at (fsucc place) (_ :: xs) = at place xs
}

-- One after the other.
fun append : {A : Set} {m, n : Nat} -> Vec A m -> Vec A n -> Vec A (m + n)
{ append vnil ys = ys
; append (x :: xs) ys = x :: append xs ys
}

-- Applies the function to each element.
fun map : {A, B : Set} {n : Nat} -> (A -> B) -> Vec A n -> Vec B n
{ map _ vnil = vnil
; map f (x :: xs) = f x :: map f xs
}

-- Combines the elements at each place.
fun zipWith : {A, B, C : Set} {n : Nat} -> (A -> B -> C) -> Vec A n -> Vec B n -> Vec C n
{ zipWith _ vnil vnil = vnil
; zipWith f (x :: xs) (y :: ys) = f x y :: zipWith f xs ys
}

-- So many copies of a value.
fun replicate : {A : Set} -> (n : Nat) -> A -> Vec A n
{ replicate 0 _ = vnil
; replicate (succ n) x = x :: replicate n x
}

-- The same elements, as a list.
fun toList : {A : Set} {n : Nat} -> Vec A n -> List A
{ toList vnil = []
; toList (x :: xs) = x :: toList xs
}

-- The same elements, with their number in the type.
fun fromList : {A : Set} -> (xs : List A) -> Vec A (length xs)
{ fromList [] = vnil
; fromList (x :: xs) = x :: fromList xs
}
