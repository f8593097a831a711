-- An index varies by subtyping if its type may turn out to be a sort.

data Empty : Set {}
data Unit : Set { unit : Unit }
data Eq (K : Set 1) (a : K) : +K -> Set { refl : Eq K a a }
fun back : [K : Set 1] -> [P : K -> Set] -> [a, b : K] -> Eq K a b -> P b -> P a { back K P a .a refl x = x }
let e : Eq Set Empty Empty = refl
let boom : Empty = back Set (\ X -> X) Empty Unit e unit
