-- flags: --safe
-- A `_` that is the size of a numeral is `#`.

sized data SNat : Size -> Set { z : [i : Size] -> SNat $i; s : [i : Size] -> SNat i -> SNat $i }
let id [i : Size] (n : SNat i) : SNat i = n
eval let a : SNat # = id _ 2
eval let b : SNat # = s _ 2
