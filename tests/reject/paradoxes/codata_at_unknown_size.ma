-- flags: --safe
-- A field of a coconstructor solves its size, which may be 0.

data Empty {}
data S : -Size -> Set { s [j : Size] : S j }
sized codata C : Size -> Set { c : [i : Size] -> S i -> Empty -> C $i }
fun out : [i : Size] -> C i -> Empty { out .($j) (c .j (s j) e) = e }
cofun inh : [i : Size] -> C i { inh ($ i) = out i (inh i) }
let boom : Empty = out # (inh #)
