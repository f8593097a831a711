-- Targets that differ only in an erased index overlap.

data Empty : Set {}
data Bool : Set { true : Bool; false : Bool }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data T : [b : Bool] -> Set { t1 : T true; t2 : T false }
let same (x, y : T true) : Id (T true) x y = refl
fun no : Id (T true) t1 t2 -> Empty { no () }
let boom : Empty = no (same t1 t2)
