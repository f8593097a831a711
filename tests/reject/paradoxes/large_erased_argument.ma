-- flags: --safe
-- A small type that hides a large one contains its own functions.

data Empty {}
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data H { hide [A : Set] (x : A) }
fun f : (h : H) -> (g : H -> H) -> (a : H) -> Id H (hide (H -> H) g) h -> Id H (hide (H -> H) g) (g a) -> Empty
{ f .(hide (H -> H) g) g a refl e = f (g a) g a e e }
let big : H = hide (H -> H) (\ x -> x)
let boom : Empty = f big (\ x -> x) big refl refl
