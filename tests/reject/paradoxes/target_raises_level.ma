-- flags: --safe
-- The limit for a constructor's arguments is the sort of its target as written, not that of the data type.

data Empty {}
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
let Up ++(A : Set) : Set 1 = A
data V : Set { sup (A : Set) (f : A -> V) : Up V }
fun wf : (v : V) -> (A : Set) -> (f : A -> V) -> (a : A) -> Id V (sup A f) v -> Id V (sup A f) (f a) -> Empty
{ wf .(sup A f) A f a refl e = wf (f a) A f a e e }
let big : V = sup V (\ x -> x)
let boom : Empty = wf big V (\ x -> x) big refl refl
