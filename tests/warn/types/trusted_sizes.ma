data Same (A : Set) : Set -> Set { same : Same A A }
sized data Count : Size -> Set { none : [i : Size] -> Count $i }

-- Only injectivity in the size solves the dot pattern.
fun move : [i, j : Size] -> Same (Count i) (Count j) -> Count i -> Count j { move i .i same x = x }

-- The type relies on `i < $i`, and not the value.
let last (P : +Size -> Set)
  : [i : Size] -> (f : [j < $i] -> P j -> Count 0) -> (x : P i) -> [R : Count 0 -> Set] -> R (f i x) -> P i
  = \ i f x R r -> x
