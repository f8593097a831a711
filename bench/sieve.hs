-- Sums the primes among the n numbers from 2 by crossing out multiples; stresses a deep stack of streams defined by copatterns.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

data Stream = Cons !Int Stream

from :: Int -> Stream
from n = Cons n (from (n + 1))

cross :: Int -> Int -> Stream -> Stream
cross !gap 0 (Cons _ xs) = Cons 0 (cross gap gap xs)
cross gap  k (Cons x xs) = Cons x (cross gap (k - 1) xs)

sieve :: Stream -> Stream
sieve (Cons 0 xs) = Cons 0 (sieve xs)
sieve (Cons p xs) = Cons p (sieve (cross (p - 1) (p - 1) xs))

total :: Int -> Int -> Stream -> Int
total 0 !acc _          = acc
total n acc (Cons x xs) = total (n - 1) (acc + x) xs

main :: IO ()
main = do
  [arg] <- getArgs
  print (total (read arg) 0 (sieve (from 2)))
