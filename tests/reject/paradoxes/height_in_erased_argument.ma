-- flags: --safe
-- A dot pattern solved by a variable counts as the same height, though the two differ in an erased argument.

data Empty {}
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
data N : +Size -> Set { a [i : Size] (x : N #) : N i; b [i : Size] : N $i }
data D ++(A : Set) { c [x : A] }
let big : D (N 0) = c (a 0 (b #))
mutual {
  fun f : (x : D (N #)) -> (y : D (N 0)) -> Id (D (N #)) x y -> Empty { f .y y refl = g y }
  fun g : D (N 0) -> Empty { g (c (a .0 n)) = f (c n) big refl }
}
let boom : Empty = g big
