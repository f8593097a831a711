-- Moves a hundred particles in a box for n steps and checksums where they end; stresses nested records, projections and branches on numbers.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

data Axis = Axis { place :: !Int, speed :: !Int, rising :: !Bool }
data Particle = Particle { across :: !Axis, up :: !Axis, bounces :: !Int }
data List a = Nil | Cons !a !(List a)

wall :: Int
wall = 10000

hits :: Axis -> Bool
hits a = if rising a then wall < place a + speed a else place a < speed a

advance :: Axis -> Axis
advance a
  | rising a && hits a = a { place = 2 * wall - (place a + speed a), rising = False }
  | rising a           = a { place = place a + speed a }
  | hits a             = a { place = speed a - place a, rising = True }
  | otherwise          = a { place = place a - speed a }

count :: Axis -> Int -> Int
count a n = if hits a then n + 1 else n

move :: Particle -> Particle
move (Particle x y n) = Particle (advance x) (advance y) (count x (count y n))

mapList :: (a -> a) -> List a -> List a
mapList f = go
  where
    go Nil         = Nil
    go (Cons x xs) = Cons (f x) (go xs)

scatter :: Int -> List Particle
scatter 0 = Nil
scatter n = Cons (Particle (Axis (97 * k) n True) (Axis (31 * k) (250 - k) False) 0) (scatter k)
  where k = n - 1

simulate :: Int -> List Particle -> List Particle
simulate 0 !ps = ps
simulate n ps  = simulate (n - 1) (mapList move ps)

checksum :: Int -> List Particle -> Int
checksum !h Nil = h
checksum h (Cons (Particle x y n) ps) = checksum ((31 * h + place x + place y + n) `rem` 1000003) ps

main :: IO ()
main = do
  [arg] <- getArgs
  print (checksum 0 (simulate (read arg) (scatter 100)))
