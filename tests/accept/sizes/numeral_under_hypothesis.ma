-- flags: --safe
-- A numeral fits `i` if a smaller size is known.

sized data SNat : Size -> Set { z : [i : Size] -> SNat $i; s : [i : Size] -> SNat i -> SNat $i }
fun pred : [i : Size] -> SNat i -> SNat i { pred i (z (i > j)) = 0; pred i (s (i > j) n) = n }
