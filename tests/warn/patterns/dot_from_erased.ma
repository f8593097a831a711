-- An erased argument suggests a value for a dot pattern, but does not imply it.

data Ty { nat; arr (a, b : Ty) }
data Tm : Ty -> Set { k : Tm nat; app : [a, b : Ty] -> Tm (arr a b) -> Tm a -> Tm b }
data Ok : (a : Ty) -> Tm a -> Set
{ ok : Ok nat k; oa : [a, b : Ty] -> [t : Tm (arr a b)] -> [u : Tm a] -> Ok (arr a b) t -> Ok a u -> Ok b (app a b t u) }
fun inv : [a, b : Ty] -> [t : Tm (arr a b)] -> [u : Tm a] -> Ok b (app a b t u) -> Ok a u
{ inv a b t u (oa .a .b .t .u p q) = q }
