-- Adds up, for each k to n, the greatest common divisor of k and the length of its Collatz sequence; stresses arithmetic alone.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.Bits (shiftR, (.&.))
import System.Environment (getArgs)

sequenceLength :: Int -> Int -> Int
sequenceLength n !steps
  | n < 2        = steps
  | n .&. 1 == 0 = sequenceLength (n `shiftR` 1) (steps + 1)
  | otherwise    = sequenceLength (3 * n + 1) (steps + 1)

total :: Int -> Int -> Int
total 0 !acc = acc
total k acc  = total (k - 1) (acc + gcd k (sequenceLength k 1))

main :: IO ()
main = do
  [arg] <- getArgs
  print (total (read arg) 0)
