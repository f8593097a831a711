-- flags: --safe
-- Lexicographic and permuted descent, bounded increase, and functions in constructors.

data Nat { zero; succ : Nat -> Nat }
data List ++(A : Set) { nil; cons : A -> List A -> List A }

fun ack : Nat -> Nat -> Nat { ack zero n = succ n; ack (succ m) zero = ack m 1; ack (succ m) (succ n) = ack m (ack (succ m) n) }
fun swap : Nat -> Nat -> Nat { swap zero n = n; swap (succ m) n = swap n m }
mutual {
  fun down : Nat -> Nat { down (succ (succ n)) = up n; down n = n }
  fun up : Nat -> Nat { up n = down (succ n) }
}
data Tree { leaf; branch : (Nat -> Tree) -> Tree }
fun leftmost : Tree -> Nat { leftmost leaf = 0; leftmost (branch f) = succ (leftmost (f 0)) }
fun paired : Nat & Nat -> List (Nat & Nat) -> Nat { paired p nil = 0; paired p (cons q qs) = paired q qs }
