-- The reference takes the rounds of a comparison at once, but only where no clause can come between.
import Std

fun meets : Nat -> Nat -> Bool
{ meets 5 _ = true; meets 0 _ = false; meets _ 0 = false; meets (succ m) (succ n) = meets m n }

fun swaps : Nat -> Nat -> Nat -> Nat { swaps 0 a _ = a; swaps (succ n) a b = swaps n b a }

fun crosses : Nat -> Nat -> Nat
{ crosses 0 n = n; crosses m 0 = 100 + m; crosses (succ m) (succ n) = crosses n m }

eval let compared = (70000 - 69998, 69998 - 70000, 'é' < '€', 1000 == 1000, 1000 <= 999, 1000 / 300)
-- out: compared = (2, 0, true, true, false, 3)

eval let interrupted = (meets 9 9, meets 9 2, swaps 7 1 2, swaps 8 1 2, crosses 3 5, crosses 4 6)
-- out: interrupted = (true, false, 2, 1, 102, 2)
