-- The measure `$i` is not at most `#`, if it is above `i`.

data Empty : Set {}
data Eq (i : Size) : Size -> Set { refl : Eq i i }
mutual {
 fun g : |#, 1| -> Empty { g = f # refl }
 fun f : [i : Size] -> |$i, 0| -> Eq # i -> Empty { f i e = h i e }
 fun h : [i : Size] -> |i, 2| -> Eq # i -> Empty { h .# refl = g }
}
