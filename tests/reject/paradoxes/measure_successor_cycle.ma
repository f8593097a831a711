-- flags: --safe
-- The measure $j counts as above j, while a match on Eq identifies them at #.

data Empty {}
data Eq (i : Size) : Size -> Set { refl : Eq i i }
mutual {
  fun f : [j : Size] -> |$j, 0| -> Eq $j j -> Empty { f j e = g j j e e }
  fun g : [l, k : Size] -> |k, 1| -> Eq $l k -> Eq $l l -> Empty { g l .($l) refl e = f l e }
}
let boom : Empty = f # refl
