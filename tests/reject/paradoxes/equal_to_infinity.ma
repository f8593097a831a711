-- A target that repeats a size parameter is not continuous in it.

data Empty : Set {}
data Eq (i : Size) : Size -> Set { refl : Eq i i }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P j -> P i { back P i .i refl x = x }
cofun Q : Size -> Set { Q x = [l < x] & Eq l x }
cofun h : [k : Size] -> |k| -> [j < k] -> Eq j k -> Empty { h k j e = case back Q j k e (j, e) { (l, q) -> h j l q } }
let boom : Empty = h # # refl
