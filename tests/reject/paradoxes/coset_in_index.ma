-- flags: --safe
-- A type in `CoSet` can refer to itself through an index.

data Empty : Set {}
data Is (i : Size) : CoSet i -> Set { is [A : Set] (a : A) : Is i A }
cofun T : (i : Size) -> CoSet i { T ($ i) = Is i (T i) -> Empty }
fun no : Is # (T #) -> Empty { no (is .(T #) t) = t (is (T #) t) }
let t : T # = \ w -> no w
let boom : Empty = no (is (T #) t)
