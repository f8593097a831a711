-- Sorts ten pseudo-random lists of length n through a pairing heap; stresses nested polymorphic data, folds and a comparison passed as a function.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

data Heap a = Empty | Node !a ![Heap a]

meld :: Ord a => Heap a -> Heap a -> Heap a
meld Empty h = h
meld g Empty = g
meld g@(Node x xs) h@(Node y ys)
  | x > y     = Node y (g : ys)
  | otherwise = Node x (h : xs)

pairUp :: Ord a => [Heap a] -> Heap a
pairUp []           = Empty
pairUp [h]          = h
pairUp (g : h : hs) = let !first = meld g h; !rest = pairUp hs in meld first rest

drain :: Ord a => (b -> a -> b) -> Int -> b -> Heap a -> b
drain f = go
  where
    go n !b (Node x hs) | n > 0 = go (n - 1) (f b x) (pairUp hs)
    go _ b  _                   = b

randoms :: Int -> Int -> [Int]
randoms n = take n . iterate (\seed -> seed * 48271 `rem` 2147483647)

heapOf :: [Int] -> Heap Int
heapOf = foldl' (\h x -> meld (Node x []) h) Empty

mix :: Int -> Int -> Int
mix h x = (31 * h + x) `rem` 1000003

rounds :: Int -> Int -> Int -> Int
rounds !_ 0 !h = h
rounds n  k h  = rounds n (k - 1) (drain mix n h (heapOf (randoms n k)))

main :: IO ()
main = do
  [arg] <- getArgs
  print (rounds (read arg) 10 0)
