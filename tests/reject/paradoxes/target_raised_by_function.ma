-- flags: --safe
-- A function passes the target off as a larger type.

data Empty {}
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
fun Up : ++Set -> Set 2 { Up A = A }
data V : Set { sup (A : Set) (f : A -> V) : Up V }
fun wf : (v : V) -> (A : Set) -> (f : A -> V) -> (a : A) -> Id V (sup A f) v -> Id V (sup A f) (f a) -> Empty
{ wf .(sup A f) A f a refl e = wf (f a) A f a e e }
let big : V = sup V (\ x -> x)
let boom : Empty = wf big V (\ x -> x) big refl refl
