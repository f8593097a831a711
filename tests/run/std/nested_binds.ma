-- Binds that nest to the left, or under a bind for each element, take linear time.
-- skip: --eval -O0 stress
import Std

let leftwards (n : Nat) : IO Nat = foldl (\ sofar i -> do { total <- sofar; print ""; pure (total + i) }) (pure 0) (range 0 n)

let main : IO Unit = do
{ total <- leftwards 1000000
; all <- IO.collect (range 0 1000000) (\ i -> do { print ""; pure i })
; printLine (unwords (map showNat [total, sum all]))
}

-- out: 499999500000 499999500000
