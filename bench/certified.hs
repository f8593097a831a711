-- Insertion-sorts twenty pseudo-random lists of length n, with no proofs.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

data List = Nil | Cons !Int !List

insert :: Int -> List -> List
insert !x Nil = Cons x Nil
insert x list@(Cons y ys)
  | x <= y    = Cons x list
  | otherwise = Cons y (insert x ys)

fill :: Int -> Int -> List -> List
fill 0 !_ !xs  = xs
fill n seed xs = fill (n - 1) (seed * 48271 `rem` 2147483647) (insert seed xs)

checksum :: Int -> List -> Int
checksum !h Nil        = h
checksum h (Cons x xs) = checksum ((31 * h + x) `rem` 1000003) xs

rounds :: Int -> Int -> Int -> Int
rounds !_ 0 !h = h
rounds n  k h  = rounds n (k - 1) (checksum h (fill n k Nil))

main :: IO ()
main = do
  [arg] <- getArgs
  print (rounds (read arg) 20 0)
