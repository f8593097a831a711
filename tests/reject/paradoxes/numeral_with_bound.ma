-- A numeral must meet the bound of a forced size.

data Empty : Set {}
data D (i : Size) : Size -> Set { z [j < i] : D i j; s [j : Size] (d : D i j) : D i j }
let bad [k : Size] : D k k = 0
fun g : [k, l : Size] -> D k l -> ([j < k] -> Empty) -> Empty { g k .j (z j) r = r j; g k .j (s j d) r = g k j d r }
cofun h : [k : Size] -> |k| -> Empty { h k = g k k (bad k) (\ j -> h j) }
let boom : Empty = h #
