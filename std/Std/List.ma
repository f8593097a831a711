-- Finite lists. Where a result's size is that of an argument, a function may recur on that result
-- as it would on the argument.
module Std.List

import Std.Basic
import Std.Maybe (Maybe)
import Std.Nat (Nat, max)

-- Written `[a, b]`, or `a :: b :: []`.
sized data List (A : Set) { nil; cons (first : A) (rest : List A) }

infixr 5 :: = cons

-- Whether it has no element.
fun isEmpty : {A : Set} -> List A -> Bool
{ isEmpty [] = true
; isEmpty (_ :: _) = false
}

-- The number of elements.
fun length : {A : Set} -> List A -> Nat
{ length [] = 0
; length (_ :: xs) = succ (length xs)
}

-- One list after the other. It copies the first.
fun append : {A : Set} -> List A -> List A -> List A
{ append [] ys = ys
; append (x :: xs) ys = x :: append xs ys
}

infixr 5 ++ = append

-- Applies the function to each element.
fun map : {A, B : Set} -> (A -> B) -> List A -> List B
{ map _ [] = []
; map f (x :: xs) = f x :: map f xs
}

infixl 4 <$> = map

-- The elements that pass the test.
fun filter : {A : Set} -> (A -> Bool) -> List A -> List A
{ filter _ [] = []
; filter test (x :: xs) = if test x then x :: filter test xs else filter test xs
}

-- The elements that pass the test, and those that do not.
fun partition : {A : Set} -> (A -> Bool) -> List A -> List A & List A
{ partition _ [] = ([], [])
; partition test (x :: xs) =
    let (yes, no) = partition test xs in if test x then (x :: yes, no) else (yes, x :: no)
}

-- `foldl f z [a, b]` is `f (f z a) b`.
fun foldl : {A, B : Set} -> (B -> A -> B) -> B -> List A -> B
{ foldl _ sofar [] = sofar
; foldl f sofar (x :: xs) = foldl f (f sofar x) xs
}

-- `foldr f z [a, b]` is `f a (f b z)`.
fun foldr : {A, B : Set} -> (A -> B -> B) -> B -> List A -> B
{ foldr _ end [] = end
; foldr f end (x :: xs) = f x (foldr f end xs)
}

-- The result of `foldl` after each element: `scan (+) 0 [1, 2]` is `[1, 3]`.
fun scan : {A, B : Set} -> (B -> A -> B) -> B -> List A -> List B
{ scan _ _ [] = []
; scan f sofar (x :: xs) = let later = f sofar x in later :: scan f later xs
}

-- The second list, after the elements of the first from last to first.
let reverseOnto {A : Set} (xs, rest : List A) : List A = foldl (\ ys x -> x :: ys) rest xs

-- A copy of the second list, whose type shows that it is no longer than the first.
private fun within : {A : Set} -> List A -> List A -> List A
{ within [] _ = []
; within (_ :: _) [] = []
; within (_ :: xs) (y :: ys) = y :: within xs ys
}

-- The elements from the last to the first. To keep the size, it takes twice as long as `reverseOnto`.
let reverse {A : Set} (xs : List A) : List A = within xs (reverseOnto xs [])

-- The first so many elements, or all if there are fewer.
fun take : {A : Set} -> Nat -> List A -> List A
{ take _ [] = []
; take 0 (_ :: _) = []
; take (succ n) (x :: xs) = x :: take n xs
}

-- What `take` leaves.
fun drop : {A : Set} -> Nat -> List A -> List A
{ drop 0 xs = xs
; drop (succ _) [] = []
; drop (succ n) (_ :: xs) = drop n xs
}

-- The elements before the first that fails the test.
fun takeWhile : {A : Set} -> (A -> Bool) -> List A -> List A
{ takeWhile _ [] = []
; takeWhile test (x :: xs) = if test x then x :: takeWhile test xs else []
}

-- What `takeWhile` leaves.
fun dropWhile : {A : Set} -> (A -> Bool) -> List A -> List A
{ dropWhile _ [] = []
; dropWhile test whole@(x :: xs) = if test x then dropWhile test xs else whole
}

-- Both `takeWhile` and `dropWhile`.
let span {A : Set} (test : A -> Bool) (xs : List A) : List A & List A =
  (takeWhile test xs, dropWhile test xs)

-- The pieces between the elements that pass the test. There is one more piece than such elements.
fun splitOn : {A : Set} -> (A -> Bool) -> List A -> List (List A)
{ splitOn isSeparator xs =
    let (piece, rest) = span (\ x -> not (isSeparator x)) xs in
    piece :: case rest { [] -> []; _ :: more -> splitOn isSeparator more }
}

-- The results of the function, one after the other.
fun concatMap : {A, B : Set} -> (A -> List B) -> List A -> List B
{ concatMap _ [] = []
; concatMap f (x :: xs) = f x ++ concatMap f xs
}

-- The lists, one after the other.
let concat {A : Set} (lists : List (List A)) : List A = concatMap (\ xs -> xs) lists

-- The lists, with the separator between each two.
fun join : {A : Set} -> List A -> List (List A) -> List A
{ join _ [] = []
; join separator (xs :: more) = xs ++ concatMap (\ ys -> separator ++ ys) more
}

-- `concatMap`, so that a `do` tries every element.
let bind {A, B : Set} (xs : List A) (f : A -> List B) : List B = concatMap f xs

infixl 1 >>= = bind

-- In a `do`, drops the choices so far unless the condition holds.
let guard (condition : Bool) : List Unit = if condition then [unit] else []

-- Combines the elements at each place, as far as both lists go.
fun zipWith : {A, B, C : Set} -> (A -> B -> C) -> List A -> List B -> List C
{ zipWith _ [] _ = []
; zipWith _ (_ :: _) [] = []
; zipWith f (x :: xs) (y :: ys) = f x y :: zipWith f xs ys
}

-- Pairs the elements at each place, as far as both lists go.
let zip {A, B : Set} (xs : List A) (ys : List B) : List (A & B) = zipWith (\ x y -> (x, y)) xs ys

-- Whether every element passes the test.
fun all : {A : Set} -> (A -> Bool) -> List A -> Bool
{ all _ [] = true
; all test (x :: xs) = test x && all test xs
}

-- Whether some element passes the test.
fun any : {A : Set} -> (A -> Bool) -> List A -> Bool
{ any _ [] = false
; any test (x :: xs) = test x || any test xs
}

-- The first element that passes the test.
fun find : {A : Set} -> (A -> Bool) -> List A -> Maybe A
{ find _ [] = nothing
; find test (x :: xs) = if test x then just x else find test xs
}

-- The element at this place, counted from 0.
let at {A : Set} (place : Nat) (xs : List A) : Maybe A = case drop place xs
  { [] -> nothing
  ; x :: _ -> just x
  }

-- The last element.
let last {A : Set} (xs : List A) : Maybe A = foldl (\ _ x -> just x) nothing xs

-- Whether the lists have the same length, and the test holds at each place.
fun equalBy : {A, B : Set} -> (A -> B -> Bool) -> List A -> List B -> Bool
{ equalBy _ [] [] = true
; equalBy test (x :: xs) (y :: ys) = test x y && equalBy test xs ys
; equalBy _ _ _ = false
}

-- The order of a dictionary, given that of the elements.
fun compare : {A, B : Set} -> (A -> B -> Order) -> List A -> List B -> Order
{ compare _ [] [] = EQ
; compare _ [] (_ :: _) = LT
; compare _ (_ :: _) [] = GT
; compare order (x :: xs) (y :: ys) = case order x y
    { LT -> LT
    ; EQ -> compare order xs ys
    ; GT -> GT
    }
}

-- Whether two lists of numbers are the same.
let equal (xs, ys : List Nat) : Bool = equalBy (==) xs ys

-- Whether they differ.
let unequal (xs, ys : List Nat) : Bool = not (equal xs ys)

infix 4 == = equal
infix 4 /= = unequal

-- The sum of the numbers.
fun sum : List Nat -> Nat
{ sum [] = 0
; sum (n :: more) = n + sum more
}

-- Their product.
fun product : List Nat -> Nat
{ product [] = 1
; product (n :: more) = n * product more
}

-- The largest, or 0.
let maximum (numbers : List Nat) : Nat = foldl max 0 numbers

-- `range first count` is so many numbers in a row: `range 5 3` is `[5, 6, 7]`.
fun range : Nat -> Nat -> List Nat
{ range _ 0 = []
; range first (succ count) = first :: range (succ first) count
}

-- So many copies of a value.
fun replicate : {A : Set} -> Nat -> A -> List A
{ replicate 0 _ = []
; replicate (succ count) x = x :: replicate count x
}

private fun merge : {A : Set} -> (A -> A -> Bool) -> List A -> List A -> List A
{ merge _ [] ys = ys
; merge _ xs [] = xs
; merge before xs@(x :: moreXs) ys@(y :: moreYs) =
    if before y x && not (before x y) then y :: merge before xs moreYs
    else x :: merge before moreXs ys
}

private fun mergePairs : {A : Set} -> (A -> A -> Bool) -> List (List A) -> List (List A)
{ mergePairs before (xs :: ys :: more) = merge before xs ys :: mergePairs before more
; mergePairs _ few = few
}

private fun mergeAll : {A : Set} -> (A -> A -> Bool) -> List (List A) -> List A
{ mergeAll _ [] = []
; mergeAll _ [xs] = xs
; mergeAll before (xs :: ys :: more) =
    mergeAll before (merge before xs ys :: mergePairs before more)
}

-- Sorts by an order such as `(<)` or `(<=)`, in n log n steps. Equal elements keep their order.
let sortBy {A : Set} (before : A -> A -> Bool) (xs : List A) : List A =
  within xs (mergeAll before (map (\ x -> [x]) xs))
