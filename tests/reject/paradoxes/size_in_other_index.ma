-- The size of a constructor may stand in no other index, which subtyping leaves behind.

data Empty : Set {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
data Eq (i : Size) : Size -> Set { refl : Eq i i }
sized data D : Size -> Size -> Set { c : [i : Size] -> D $i i }
fun get : [k, l : Size] -> D $k l -> SNat k -> SNat l { get k .k (c .k) n = n }
fun no : SNat 0 -> Empty { no () }
let d : D 1 0 = c 0
let boom : Empty = no (get # 0 d (sz #))
