-- Finite data is continuous in a maximum of sizes.

sized data SNat : Size -> Set { z : [i : Size] -> SNat $i; s : [i : Size] -> SNat i -> SNat $i }
fun count : [i, k : Size] -> |i| -> SNat i -> SNat (max i k) -> SNat #
{ count .($i) k (z i) m = m; count .($i) k (s i n) m = s # m }
