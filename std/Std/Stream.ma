-- Endless sequences. Each element is computed when it is first needed, and once.
module Std.Stream

import Std.Nat (Nat)
import Std.List (List)

-- Built by a `cofun`, as in `ones = 1 :: ones`.
codata Stream (A : Set) { next (head : A) (tail : Stream A) } fields head, tail

infixr 5 :: = next

-- The same value for ever.
cofun repeat : {A : Set} -> A -> Stream A { repeat x = x :: repeat x }

-- `x`, `f x`, `f (f x)` and so on.
cofun iterate : {A : Set} -> (A -> A) -> A -> Stream A { iterate f x = x :: iterate f (f x) }

-- Counts up from this number.
let from (first : Nat) : Stream Nat = iterate succ first

-- Applies the function to each element.
cofun map : {A, B : Set} -> (A -> B) -> Stream A -> Stream B { map f (x :: xs) = f x :: map f xs }

infixl 4 <$> = map

-- Combines the elements at each place.
cofun zipWith : {A, B, C : Set} -> (A -> B -> C) -> Stream A -> Stream B -> Stream C
{ zipWith f (x :: xs) (y :: ys) = f x y :: zipWith f xs ys }

-- `z`, `f z a`, `f (f z a) b` and so on, for the elements `a`, `b`, ...
cofun scan : {A, B : Set} -> (B -> A -> B) -> B -> Stream A -> Stream B
{ scan f sofar xs = sofar :: scan f (f sofar (head xs)) (tail xs) }

-- The elements of the list, and then the stream.
fun prepend : {A : Set} -> List A -> Stream A -> Stream A
{ prepend [] ys = ys
; prepend (x :: xs) ys = x :: prepend xs ys
}

-- The first so many elements.
fun take : {A : Set} -> Nat -> Stream A -> List A
{ take 0 _ = []
; take (succ n) (x :: xs) = x :: take n xs
}

-- What `take` leaves.
fun drop : {A : Set} -> Nat -> Stream A -> Stream A
{ drop 0 xs = xs
; drop (succ n) (_ :: xs) = drop n xs
}

-- The element at this place, counted from 0.
let at {A : Set} (place : Nat) (xs : Stream A) : A = head (drop place xs)
