-- Runs a points-to analysis of n random programs on a semi-naive Datalog engine that keeps its facts in a trie.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

random :: Int -> Int
random r = 16807 * r `rem` 2147483647

mix :: Int -> Int -> Int
mix h x = (31 * h + x) `rem` 1000003

-- A fact is a predicate followed by its arguments. A trie holds facts, with siblings in a search tree.
type Fact = [Int]
data Trie = Tip | Bin !Trie !Int !Trie !Trie

child :: Int -> Trie -> Maybe Trie
child !_ Tip = Nothing
child x (Bin l k t r)
  | x < k     = child x l
  | k < x     = child x r
  | otherwise = Just t

member :: Fact -> Trie -> Bool
member [] !_      = True
member (x : xs) t = maybe False (member xs) (child x t)

insert :: Fact -> Trie -> Trie
insert [] t         = t
insert (x : xs) Tip = Bin Tip x (insert xs Tip) Tip
insert fact@(x : xs) (Bin l k t r)
  | x < k     = Bin (insert fact l) k t r
  | k < x     = Bin l k t (insert fact r)
  | otherwise = Bin l k (insert xs t) r

children :: (Int -> Trie -> b -> b) -> Trie -> b -> b
children f = go
  where
    go Tip !b          = b
    go (Bin l k t r) b = go r (f k t $! go l b)

data Term = Con !Int | Var !Int
type Atom = [Term]
data Env = Empty | Bind !Int !Int !Env

find :: Int -> Env -> Maybe Int
find !_ Empty         = Nothing
find v (Bind w c env) = if v == w then Just c else find v env

ground :: Env -> Atom -> Fact
ground !_ []            = []
ground env (Con c : ts) = (c :) $! ground env ts
ground env (Var v : ts) = maybe id (:) (find v env) $! ground env ts

-- folds over the extensions of an environment under which an atom is in a trie
match :: (Env -> b -> b) -> Atom -> Trie -> Env -> b -> b
match f [] !_ !env !b        = f env b
match f (Con c : ts) t env b = maybe b (\u -> match f ts u env b) (child c t)
match f (Var v : ts) t env b = case find v env of
  Just c  -> maybe b (\u -> match f ts u env b) (child c t)
  Nothing -> children (\c u -> match f ts u (Bind v c env)) t b

join :: (Env -> b -> b) -> [Atom] -> Trie -> Env -> b -> b
join f [] _ env b       = f env b
join f (a : as) t env b = match (join f as t) a t env b

data Rule = Rule !Atom !Atom ![Atom]
data State = State !Trie !Trie

learn :: Fact -> State -> State
learn fact s@(State known fresh)
  | member fact known = s
  | otherwise         = State (insert fact known) (insert fact fresh)

fire :: State -> State -> Rule -> State
fire (State old new) s (Rule conclusion trigger others) =
  match (join (\env -> learn (ground env conclusion)) others old) trigger new Empty s

saturate :: [Rule] -> State -> Trie
saturate _ (State known Tip)     = known
saturate rules s@(State known _) = saturate rules (foldl' (fire s) (State known Tip) rules)

andersen :: [Rule]
andersen =
  [ Rule (points 1 2) (points 0 2) [copy 0 1]
  , Rule (points 1 2) (copy 0 1) [points 0 2]
  , Rule (copy 2 1) (points 0 2) [load 0 1]
  , Rule (copy 1 2) (points 0 2) [store 0 1]
  , Rule (pointedBy 1 0) (points 0 1) []
  ]
  where
    atom p a b = [Con p, Var a, Var b]
    points     = atom 0
    copy       = atom 1
    load       = atom 2
    store      = atom 3
    pointedBy  = atom 4

facts :: Int -> Int -> State -> (State, Int)
facts 0 !r !s = (s, r)
facts k r s   = facts (k - 1) b (learn [(k - 1) `rem` 4, a `rem` 100, b `rem` 100] s)
  where
    a = random r
    b = random a

digest :: Trie -> Int -> Int
digest Tip !h          = h
digest (Bin l k t r) h = digest r (digest t (mix (digest l h) k))

rounds :: Int -> Int -> Int -> Int
rounds 0 !_ !h = h
rounds n r h   = rounds (n - 1) next (digest (saturate andersen s) h)
  where (s, next) = facts 240 r (State Tip Tip)

run :: Int -> Int
run n = rounds n 1 0

main :: IO ()
main = do
  [arg] <- getArgs
  print (run (read arg))
