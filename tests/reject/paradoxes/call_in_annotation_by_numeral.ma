-- flags: --safe
-- A numeral takes a recursive call out of an annotation.

data Empty {}
data N : Empty -> Set { z (e : Empty) : N e; s (e : Empty) (n : N e) : N e }
fun abs : [Empty] -> Empty { abs () }
fun f : Empty { f = let w : N f = 0 in case w { (z e) -> abs e; (s e n) -> abs e } }
let boom : Empty = f
