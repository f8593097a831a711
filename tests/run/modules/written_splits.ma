-- One clause splits the size by a pattern, and another by `case`.
module Splits
data Nat { zero; succ (n : Nat) }
sized codata Stream : Size -> Set { next : [i : Size] -> Nat -> Stream i -> Stream $i }
cofun count : [i : Size] -> Nat -> Stream i
{ count i 0 = case i { ($ j) -> next j 7 (count j 2) }
; count ($ j) (succ n) = next j n (count j n)
}
fun nth : Nat -> Stream # -> Nat { nth 0 (next _ x _) = x; nth (succ n) (next _ _ xs) = nth n xs }
eval let a = (nth 0 (count # 1), nth 1 (count # 1), nth 2 (count # 1))

-- out: a = (0, 7, 1)
