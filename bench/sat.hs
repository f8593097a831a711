-- Decides n random 3-SAT formulas of 50 variables and 213 clauses by DPLL, and hashes the models and the effort.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

random :: Int -> Int
random r = 16807 * r `rem` 2147483647

mix :: Int -> Int -> Int
mix h x = (31 * h + x) `rem` 1000003

data Literal = Pos !Int | Neg !Int deriving Eq
type Clause = [Literal]
type Formula = [Clause]

opposite :: Literal -> Literal
opposite (Pos v) = Neg v
opposite (Neg v) = Pos v

code :: Literal -> Int
code (Pos v) = 2 * v
code (Neg v) = 2 * v + 1

member :: Literal -> Clause -> Bool
member !l = any (== l)

-- what is left of a formula once a literal is true
assume :: Literal -> Formula -> Formula
assume l = go
  where
    !o = opposite l
    go [] = []
    go (c : cs)
      | member l c = go cs
      | member o c = filter (/= o) c `strictCons` go cs
      | otherwise  = c `strictCons` go cs
    strictCons !c !cs = c : cs

shortest :: Clause -> Int -> Formula -> Clause
shortest best !_ [] = best
shortest best n (c : cs)
  | m < n     = shortest c m cs
  | otherwise = shortest best n cs
  where m = length c

data Outcome = Outcome !(Maybe [Literal]) !Int

solve :: Formula -> [Literal] -> Int -> Outcome
solve [] trail !steps = Outcome (Just trail) steps
solve f@(c : cs) trail steps = case shortest c (length c) cs of
  []    -> Outcome Nothing steps
  [l]   -> solve (assume l f) (l : trail) (steps + 1)
  l : _ -> case solve (assume l f) (l : trail) (steps + 1) of
    Outcome Nothing spent -> solve (assume (opposite l) f) (opposite l : trail) (spent + 1)
    found                 -> found

variables :: Int
variables = 50

literal :: Int -> Literal
literal r = if even r then Pos v else Neg v
  where v = r `quot` 2 `rem` variables

generate :: Int -> Int -> Formula -> (Formula, Int)
generate 0 !r f = (f, r)
generate k r f  = generate (k - 1) c ([x, y, z] : f)
  where
    a  = random r
    b  = random a
    c  = random b
    !x = literal a
    !y = literal b
    !z = literal c

digest :: Int -> [Literal] -> Int
digest = foldl' (\h l -> mix h (code l))

rounds :: Int -> Int -> Int -> Int
rounds 0 !_ !h = h
rounds n r h   = case solve f [] 0 of
    Outcome Nothing steps      -> rounds (n - 1) next (mix h steps)
    Outcome (Just trail) steps -> rounds (n - 1) next (digest (mix h steps) trail)
  where (f, next) = generate 213 r []

run :: Int -> Int
run n = rounds n 1 0

main :: IO ()
main = do
  [arg] <- getArgs
  print (run (read arg))
