-- flags: --safe
-- A copattern of an inductive type leaves the guard at Root, so guardedness builds an infinite inductive value.

data Empty {}
codata C ++(A : Set) { c (x : A) }
sized data D : Size -> Set { d : [i : Size] -> (un : C (D i)) -> D $i } fields un
cofun inh : D # { inh .un = c inh }
fun elim : [i : Size] -> D i -> Empty { elim i (d (i > j) (c x)) = elim j x }
let boom : Empty = elim # inh
