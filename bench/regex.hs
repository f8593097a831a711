-- Counts which of n pseudo-random words a regular expression matches; stresses continuations and backtracking.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Prelude hiding (Word)
import System.Environment (getArgs)

data Word = End | Letter !Int !Word
data Regex = Symbol !Int | Any | Then !Regex !Regex | Or !Regex !Regex | UpTo !Int !Regex

infixr 5 `Then`

match :: Regex -> Word -> (Word -> Bool) -> Bool
match regex !w k = case (regex, w) of
  (Symbol _, End)           -> False
  (Symbol c, Letter d rest) -> c == d && k rest
  (Any, End)                -> False
  (Any, Letter _ rest)      -> k rest
  (Then r s, _)             -> match r w (\rest -> match s rest k)
  (Or r s, _)               -> match r w k || match s w k
  (UpTo n r, _)             -> repeated n r w k

repeated :: Int -> Regex -> Word -> (Word -> Bool) -> Bool
repeated 0 _ !w k = k w
repeated n r w  k = match r w (\rest -> repeated (n - 1) r rest k) || k w

isEnd :: Word -> Bool
isEnd End = True
isEnd _   = False

expression :: Regex
expression =
  UpTo 24 Any `Then` UpTo 6 (Or a (Then b c)) `Then` c `Then` UpTo 3 Any
    `Then` Or (Then a a) b `Then` UpTo 4 (Or b c)
  where (a, b, c) = (Symbol 0, Symbol 1, Symbol 2)

word :: Int -> Int -> Word
word 0 !_   = End
word n seed = Letter (seed `rem` 3) (word (n - 1) (seed * 48271 `rem` 2147483647))

count :: Int -> Int -> Int
count 0 !found = found
count n found  = count (n - 1) (if match expression (word 30 n) isEnd then found + 1 else found)

main :: IO ()
main = do
  [arg] <- getArgs
  print (count (read arg) 0)
