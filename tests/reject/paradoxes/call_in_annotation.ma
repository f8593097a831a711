-- flags: --safe
-- A recursive call in an annotation escapes the termination check, and record {} turns it into a value.

data Empty {}
data Is : Empty -> Set { is (e : Empty) : Is e }
fun abs : [Empty] -> Empty { abs () }
fun f : Empty { f = let w : Is f = record {} in case w { (is e) -> abs e } }
let boom : Empty = f
