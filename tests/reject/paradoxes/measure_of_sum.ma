-- flags: --safe
-- The measure `j + 2` counts as above `j`, while a match on `Eq` makes them the same at `#`.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
mutual {
  fun f : [j : Size] -> |j + 2, 0| -> Eq (j + 2) j -> Empty { f j e = g j j e e }
  fun g : [l, k : Size] -> |k, 1| -> Eq (l + 2) k -> Eq (l + 2) l -> Empty { g l .(l + 2) eq e = f l e }
}
let boom : Empty = f # eq
