-- The functions on lists, and recursion through those that keep sizes.
import Std

let xs : List Nat = [3, 1, 4, 1, 5, 9, 2, 6]

eval let parts = (take 3 xs, drop 6 xs, take 9 [1], span odd xs, List.partition even xs, List.splitOn (\ x -> x == 1) xs)
-- out: parts = ([3, 1, 4], [2, 6], [1], ([3, 1], [4, 1, 5, 9, 2, 6]), ([4, 2, 6], [3, 1, 1, 5, 9]), [[3], [4], [5, 9, 2, 6]])
eval let folds = (sum xs, product [2, 3], foldl (-) 20 [1, 2], foldr (-) 0 [5, 2], length xs, reverse [1, 2, 3])
-- out: folds = (31, 6, 17, 3, 8, [3, 2, 1])
eval let built = (range 5 3, replicate 2 'x', concat [[1], [], [2, 3]], List.join ", " ["a", "b"], zip xs "ab")
-- out: built = ([5, 6, 7], "xx", [1, 2, 3], "a, b", [(3, 'a'), (1, 'b')])
eval let found = (find even xs, List.at 4 xs, List.at 8 xs, all odd xs, any even xs)
-- out: found = (just 4, just 5, nothing, false, true)

let byLength (before : Nat -> Nat -> Bool) : List String =
  sortBy (\ a b -> before (length a) (length b)) (words "ccc b aa a bb c")

eval let sorted = (sortBy (>) xs, byLength (<), byLength (<=))
-- out: sorted = ([9, 6, 5, 4, 3, 2, 1, 1], ["b", "a", "c", "aa", "bb", "ccc"], ["b", "a", "c", "aa", "bb", "ccc"])

fun shrinks : List Nat -> Nat
{ shrinks [] = 0
; shrinks (x :: rest) =
    let (front, back) = span odd (map succ (filter (\ y -> y > 1) rest)) in
    x + shrinks (take 2 (takeWhile odd front)) + shrinks (map fst (zip (drop 1 (dropWhile even back)) xs))
}

fun turns : List Nat -> List Nat { turns [] = []; turns (x :: rest) = x :: turns (reverse (sortBy (<) rest)) }

eval let turned = (turns [2, 1, 4, 3], reverse [1, 2] == [2, 1], Std.List.at 0 "a")
-- out: turned = ([2, 4, 3, 1], true, just 'a')

fun bits : Nat -> List Nat { bits 0 = []; bits (succ n) = succ n % 2 :: bits (Nat.shrink n 2) }
fun steps : Nat -> Nat { steps 0 = 0; steps (succ n) = 1 + steps (n / 2 % 7 - 1) }

eval let recursions = (shrinks [1, 2], bits 6, steps 13)
-- out: recursions = (4, [0, 1, 1], 3)

cofun evens : Stream Nat { evens = 0 :: Stream.map (\ n -> n + 2) evens }
cofun cycle : Stream Nat { cycle = 1 :: Stream.prepend [2, 3] cycle }

eval let streams = (Stream.take 4 (Stream.scan (+) 0 evens), Stream.at 4 cycle, head (Stream.drop 3 (Stream.from 1)))
-- out: streams = ([0, 0, 2, 6], 2, 4)

eval let ends = (List.scan (+) 0 [1, 2, 3], List.last "ab", List.maximum [2, 5, 3], List.maximum [])
-- out: ends = ([1, 3, 6], just 'b', 5, 0)

eval let chosen = do { a <- range 1 3; b <- range a 2; List.guard (even (a + b)); [(a, b)] }
-- out: chosen = [(1, 1), (2, 2), (3, 3)]

sized data Rose { rose (label : Nat) (children : List Rose) }

fun alike : Rose -> Rose -> Bool { alike (rose a as) (rose b bs) = a == b && List.equalBy alike as bs }

eval let roses = (alike (rose 1 [rose 2 []]) (rose 1 [rose 2 []]), alike (rose 1 [rose 2 []]) (rose 1 []))
-- out: roses = (true, false)

eval let phrases = (words "a b" == ["a", "b"], words " " /= [])
-- out: phrases = (true, false)
