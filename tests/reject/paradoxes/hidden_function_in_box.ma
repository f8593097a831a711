-- flags: --safe
-- The large argument lies behind a second type that hides it.

data Empty {}
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Some ++(R : Set) { some [A : Set] (f : A -> R) }
data H { hide (s : Some H) }
fun f : (h : H) -> (g : H -> H) -> (a : H) -> Id H (hide (some H g)) h -> Id H (hide (some H g)) (g a) -> Empty
{ f .(hide (some H g)) g a refl e = f (g a) g a e e }
let big : H = hide (some H (\ x -> x))
let boom : Empty = f big (\ x -> x) big refl refl
