-- flags: --safe
-- # is accepted for a kept (j < #) because the type Set is continuous, though the value depends on j.

data Empty {}
data Eq (i : Size) : Size -> Set { refl : Eq i i }
fun pick : (i : Size) -> Eq # i -> ((j < i) -> Set) -> Set { pick .# refl G = G # }
cofun T : (i : Size) -> |i| -> Set { T i = (e : Eq # i) -> pick i e (\ j -> T j) -> Empty }
let no (x : T #) : Empty = x refl x
let boom : Empty = no (\ e x -> no x)
