-- Counts, Huffman-codes and decodes n random blocks of 4000 symbols, and hashes the code lengths and the texts.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

random :: Int -> Int
random r = 16807 * r `rem` 2147483647

mix :: Int -> Int -> Int
mix h x = (31 * h + x) `rem` 1000003

-- a search tree; the keys come in random order, so it is not balanced
data Map v = Tip | Bin !(Map v) !Int !v !(Map v)

alter :: (Maybe v -> v) -> Int -> Map v -> Map v
alter f !x = go
  where
    go Tip = Bin Tip x (f Nothing) Tip
    go (Bin l k v r)
      | x < k     = Bin (go l) k v r
      | k < x     = Bin l k v (go r)
      | otherwise = Bin l k (f (Just v)) r

find :: Int -> Map v -> Maybe v
find !_ Tip = Nothing
find x (Bin l k v r)
  | x < k     = find x l
  | k < x     = find x r
  | otherwise = Just v

foldMapped :: (b -> Int -> v -> b) -> b -> Map v -> b
foldMapped f = go
  where
    go !b Tip          = b
    go b (Bin l k v r) = go (f (go b l) k v) r

frequencies :: [Int] -> Map Int
frequencies = foldl' (\m x -> alter (maybe 1 (+ 1)) x m) Tip

data Tree = Leaf !Int | Fork !Tree !Tree
data Weighted = Weighted { weight :: !Int, tree :: !Tree }

enqueue :: Weighted -> [Weighted] -> [Weighted]
enqueue !a [] = [a]
enqueue a queue@(b : bs)
  | weight a < weight b = a : queue
  | otherwise           = b : enqueue a bs

combine :: [Weighted] -> Tree
combine (Weighted v a : Weighted w b : rest) = combine (enqueue (Weighted (v + w) (Fork a b)) rest)
combine [a]                                  = tree a
combine []                                   = Leaf 0

huffman :: Map Int -> Tree
huffman = combine . foldMapped (\q x n -> enqueue (Weighted n (Leaf x)) q) []

type Bits = [Bool]

codes :: Tree -> Bits -> Map Bits -> Map Bits
codes (Leaf x) path !table  = alter (const (reverse path)) x table
codes (Fork l r) path table = codes r (True : path) (codes l (False : path) table)

encode :: Map Bits -> [Int] -> Bits
encode _ []           = []
encode table (x : xs) = case find x table of
  Just bits -> bits ++ encode table xs
  Nothing   -> encode table xs

decode :: Tree -> Tree -> Bits -> [Int]
decode root (Fork l r) (b : bs) = case if b then r else l of
  Leaf x -> x : decode root root bs
  inner  -> decode root inner bs
decode _ _ _ = []

symbol :: Int -> Int
symbol r = (r `rem` 16) * (r `quot` 16 `rem` 16) * 37 `rem` 256

block :: Int -> Int -> [Int] -> ([Int], Int)
block 0 !r text = (text, r)
block k r text  = let !x = symbol r in block (k - 1) (random r) (x : text)

rounds :: Int -> Int -> Int -> Int
rounds 0 !_ !h = h
rounds n r h   = rounds (n - 1) next (foldl' mix (mix h (length bits)) (decode root root bits))
  where
    (text, next) = block 4000 r []
    root         = huffman (frequencies text)
    bits         = encode (codes root [] Tip) text

run :: Int -> Int
run n = rounds n 1 0

main :: IO ()
main = do
  [arg] <- getArgs
  print (run (read arg))
