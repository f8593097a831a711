-- flags: --safe
-- A copattern of sized data stands between two arguments.

data Empty {}
data Bool { true; false }
codata C ++(A : Set) { c (x : A) }
sized data D : Size -> Set { d : [i : Size] -> (un : Bool -> C (D i)) -> D $i } fields un
cofun inh : Bool -> D # { inh p .un q = c (inh q) }
fun elim : [i : Size] -> D i -> Empty { elim i (d (i > j) f) = case f true { (c x) -> elim j x } }
let boom : Empty = elim # (inh true)
