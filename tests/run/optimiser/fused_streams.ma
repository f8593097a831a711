-- A pipeline that is fused, and a stream with two readers that is not, give what the source says.
-- run: 0
-- out: (0, 0)
-- run: 6
-- out: (189, 126)

data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }

sized codata Stream : Size -> Set
{ next : [i : Size] -> (head : Nat) -> (tail : Stream i) -> Stream ($ i)
} fields head, tail

cofun powers : [i : Size] -> Nat -> Stream i { powers ($ i) x = next i x (powers i (add x x)) }

cofun sums : [i : Size] -> Stream i -> Stream i -> Stream i
{ sums ($ i) (next .i x xs) (next .i y ys) = next i (add x y) (sums i xs ys) }

fun total : Nat -> Stream # -> Nat { total zero s = 0; total (succ n) (next .# x xs) = add x (total n xs) }

let main : Nat -> Nat & Nat = \ n ->
  let s : Stream # = powers # 1 in
  let t : Stream # = powers # 1 in
  (total n (sums # s (s .tail)), add (total n t) (total n t))
