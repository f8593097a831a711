-- Checksums the first n labels of an infinite binary tree, level by level; stresses a stream that feeds on itself, half of which stays alive.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

data Stream = Next !Int Stream

reduce :: Int -> Int
reduce n = n `rem` 1000003

children :: Stream -> Stream
children (Next x xs) = Next (reduce (7 * x + 1)) $! Next (reduce (11 * x + 5)) (children xs)

labels :: Stream
labels = Next 1 (children labels)

checksum :: Int -> Int -> Stream -> Int
checksum 0 !h _          = h
checksum n h (Next x xs) = checksum (n - 1) (reduce (31 * h + x)) xs

main :: IO ()
main = do
  [arg] <- getArgs
  print (checksum (read arg) 0 labels)
