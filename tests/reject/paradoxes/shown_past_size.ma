-- flags: --safe
-- Showing a function of a bounded size runs it, though there is no such size.

data Empty {}
data Nat { zero; succ (n : Nat) }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
data Tree { leaf; node (l : Tree) (r : Tree) }
data Same (A : Set) : Set -> Set { same : Same A A }
fun cast : [A, B : Set] -> [Same A B] -> A -> B { cast A .A same x = x }
fun none : SNat 0 -> Empty { none () }
cofun h : [i : Size] -> (SNat i -> Empty) -> [j < i] -> Tree { h i no j = cast Nat Tree (no (sz j)) 12345 }
eval let boom : [j < 0] -> Tree = h 0 none
