-- Scores n random positions of the game Kalah by alpha-beta search to depth 8, with signed scores.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

random :: Int -> Int
random r = 16807 * r `rem` 2147483647

mix :: Int -> Int -> Int
mix h x = (31 * h + x) `rem` 1000003

data Pits = Nil | !Int :> !Pits
infixr 5 :>

total :: Pits -> Int
total = go 0
  where
    go !n Nil      = n
    go n (p :> ps) = go (n + p) ps

get :: Pits -> Int -> Int
get Nil !_      = 0
get (p :> _) 0  = p
get (_ :> ps) i = get ps (i - 1)

clear :: Pits -> Int -> Pits
clear Nil !_      = Nil
clear (_ :> ps) 0 = 0 :> ps
clear (p :> ps) i = p :> clear ps (i - 1)

-- six pits and a store for the player to move, then for the other
data Board = Board !Pits !Int !Pits !Int

turn :: Board -> Board
turn (Board a s b t) = Board b t a s

-- how many of the seeds from one of the 13 places fall on another
share :: Int -> Int -> Int -> Int
share from seeds place = (seeds + 12 - (place + 12 - from) `rem` 13) `quot` 13

sow :: Int -> Int -> Int -> Pits -> Pits
sow !_ !_ !_ Nil               = Nil
sow from seeds place (p :> ps) = p + share from seeds place :> sow from seeds (place + 1) ps

capture :: Int -> Board -> Board
capture end whole@(Board a s b t)
  | get a end == 1 = Board (clear a end) (s + 1 + get b (5 - end)) (clear b (5 - end)) t
  | otherwise      = whole

data Move = Again !Board | Pass !Board

play :: Board -> Int -> Int -> Move
play (Board a s b t) from seeds
  | end == 6  = Again sown
  | otherwise = Pass (turn (if end < 6 then capture end sown else sown))
  where
    sown = Board (sow from seeds 0 (clear a from)) (s + share from seeds 6) (sow from seeds 7 b) t
    end  = (from + seeds) `rem` 13

-- a move stays unevaluated, since a cut-off may skip it
moves :: Board -> Int -> Pits -> [Move] -> [Move]
moves _ !_ Nil ms          = ms
moves b i (0 :> ps) ms     = moves b (i + 1) ps ms
moves b i (seeds :> ps) ms = moves b (i + 1) ps (play b i seeds : ms)

search :: Int -> Board -> Int -> Int -> Int
search 0 (Board _ s _ t) !_ !_ = s - t
search depth whole@(Board a s b t) alpha beta = case moves whole 0 a [] of
  [] -> s - (t + total b)
  ms -> best (depth - 1) ms alpha beta

best :: Int -> [Move] -> Int -> Int -> Int
best !_ [] !alpha !_ = alpha
best depth (m : ms) alpha beta
  | score < beta = best depth ms (max alpha score) beta
  | otherwise    = score
  where
    score = case m of
      Again b -> search depth b alpha beta
      Pass b  -> negate (search depth b (negate beta) (negate alpha))

deal :: Int -> Int -> Pits -> (Pits, Int)
deal 0 !r !ps = (ps, r)
deal k r ps   = deal (k - 1) (random r) (1 + r `rem` 7 :> ps)

rounds :: Int -> Int -> Int -> Int
rounds 0 !_ !h = h
rounds n r h   = rounds (n - 1) r2 (mix h (100 + search 8 (Board a 0 b 0) (-100) 100))
  where
    (a, r1) = deal 6 r Nil
    (b, r2) = deal 6 r1 Nil

run :: Int -> Int
run n = rounds n 1 0

main :: IO ()
main = do
  [arg] <- getArgs
  print (run (read arg))
