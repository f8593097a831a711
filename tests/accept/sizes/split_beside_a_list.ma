-- flags: --safe
-- A list of continuous values is continuous.

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun pred : [i : Size] -> SNat i -> List (SNat i) -> List (SNat i) { pred .($i) (sz i) l = l; pred .($i) (ss i n) l = cons n l }
