-- flags: --safe
-- The level of a data type depends on an erased index, so a large member lies in a small type.

data Empty {}
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data V : [i : Size] -> Set i { leaf [i : Size] : V i; sup [i : Size] (A : Set i) (f : A -> V 0) : V $i }
let Small : Set = V 0
fun wf : (v : Small) -> (A : Set) -> (f : A -> Small) -> (a : A) -> Id Small (sup 0 A f) v -> Id Small (sup 0 A f) (f a) -> Empty
{ wf .(sup 0 A f) A f a refl e = wf (f a) A f a e e }
let big : Small = sup 0 Small (\ x -> x)
let boom : Empty = wf big Small (\ x -> x) big refl refl
