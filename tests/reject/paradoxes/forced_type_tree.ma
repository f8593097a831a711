-- flags: --safe
-- A type that is forced through an erased index makes a tree that contains itself, and descent trusts it.

data Empty {}
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data T : [Set] -> Set { t (A : Set) (g : A -> T Empty) : T A }
fun f : (x : T Empty) -> [A : Set] -> (g : A -> T Empty) -> (a : A) -> Id (T Empty) (t A g) x -> Id (T Empty) (t A g) (g a) -> Empty
{ f .(t A g) A g a refl e = f (g a) A g a e e }
let big : T Empty = t (T Empty) (\ x -> x)
let boom : Empty = f big (T Empty) (\ x -> x) big refl refl
