-- Aligns n random DNA strands of 300 bases with mutants by Gotoh's dynamic programme, and hashes the edit scripts.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

random :: Int -> Int
random r = 16807 * r `rem` 2147483647

mix :: Int -> Int -> Int
mix h x = (31 * h + x) `rem` 1000003

data Base = A | C | G | T deriving Enum
type Strand = [Base]

penalty :: Base -> Base -> Int
penalty x y = case (x, y) of
  (A, A) -> 0; (C, C) -> 0; (G, G) -> 0; (T, T) -> 0
  (A, G) -> 2; (G, A) -> 2; (C, T) -> 2; (T, C) -> 2
  _      -> 3

opening, widening :: Int
opening  = 5
widening = 1

data Edit = Pair | Insert | Delete deriving Enum

-- an alignment of two prefixes, with its last edit first
data Path = Path { cost :: !Int, edits :: ![Edit] }

extend :: Path -> Int -> Edit -> Path
extend (Path k es) c e = Path (k + c) (e : es)

cheaper :: Path -> Path -> Path
cheaper p q = if cost q < cost p then q else p

unreachable :: Path
unreachable = Path 1000000 []

gap :: Edit -> Path -> Path -> Path
gap e closed open
  | cost open + widening < cost closed + opening = extend open widening e
  | otherwise                                    = extend closed opening e

-- the best path to a cell, and the best that ends in a deletion
data Cell = Cell { best :: !Path, _deleting :: !Path }

firstRow :: Strand -> Path -> Path -> [Cell]
firstRow [] _ _                  = []
firstRow (_ : ys) left inserting = Cell p unreachable : firstRow ys p p
  where !p = gap Insert left inserting

fill :: Base -> Strand -> [Cell] -> Path -> Path -> Path -> [Cell]
fill !x (y : ys) (Cell up deleting : above) !diagonal !left !inserting = Cell here del : rest
  where
    !del  = gap Delete up deleting
    !ins  = gap Insert left inserting
    !here = cheaper (extend diagonal (penalty x y) Pair) (cheaper del ins)
    !rest = fill x ys above up here ins
fill _ _ _ _ _ _ = []

nextRow :: Base -> Strand -> [Cell] -> [Cell]
nextRow _ _ []                          = []
nextRow x ys (Cell up deleting : above) = Cell p p : fill x ys above up p unreachable
  where !p = gap Delete up deleting

align :: Strand -> Strand -> Path
align xs ys = best (last (foldl' (\row x -> nextRow x ys row) top xs))
  where
    start = Path 0 []
    top   = Cell start unreachable : firstRow ys start unreachable

strand :: Int -> Int -> Strand -> (Strand, Int)
strand 0 !r xs = (xs, r)
strand k r xs  = let !x = toEnum (r `rem` 4) in strand (k - 1) (random r) (x : xs)

mutate :: Int -> Strand -> Strand
mutate !_ []      = []
mutate r (x : xs) = case r `rem` 16 of
    0 -> rest
    1 -> other : x : rest
    2 -> other : rest
    _ -> x : rest
  where
    !rest  = mutate (random r) xs
    !other = toEnum (r `quot` 16 `rem` 4)

rounds :: Int -> Int -> Int -> Int
rounds 0 !_ !h = h
rounds n r h   = rounds (n - 1) next (foldl' (\a e -> mix a (fromEnum e + 1)) (mix h (cost p)) (edits p))
  where
    (xs, next) = strand 300 r []
    p          = align xs (mutate next xs)

run :: Int -> Int
run n = rounds n 1 0

main :: IO ()
main = do
  [arg] <- getArgs
  print (run (read arg))
