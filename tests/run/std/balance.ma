-- Keys that come in order would make a tree without rotations take quadratic time.
-- skip: --eval -O0 stress
import Std

let main (n : Nat) : Nat =
  let full = Map.fromList Nat.compare (map (\ k -> (k, k)) (range 0 n)) in
  sum (Map.values (foldl (\ m k -> Map.remove k m) full (range 0 (n - 2))))

-- run: 300000
-- out: 599997
