-- flags: --safe
-- A function of the block stands in a later signature, and `record {}` turns it into a value.

data Empty {}
data Is : Empty -> Set { is (e : Empty) : Is e }
fun abs : [Empty] -> Empty { abs () }
mutual {
  data Dummy {}
  fun f : Empty { f = g record {} }
  fun g : Is f -> Empty { g (is e) = abs e }
}
let boom : Empty = f
