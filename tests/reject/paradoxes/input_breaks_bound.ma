-- flags: --safe
-- The forced argument of an input does not meet its bound.

data Empty {}
data Nat { zero; succ (n : Nat) }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
data Lt : Size -> Size -> Set { lt : [i : Size] -> [j < i] -> Lt j i }
fun irr : [i : Size] -> [k : Size] -> Lt k i -> Lt k k -> Empty { irr i .j (lt .i j) q = irr j j q q }
fun main : Lt # # -> Nat { main p = abs Nat (irr # # p p) }
