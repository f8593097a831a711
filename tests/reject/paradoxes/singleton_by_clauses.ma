-- flags: --safe
-- A clause agrees with the function of its singleton type only on the domain.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
let same : Bool -> Bool = \ x -> x
let One : Set = <true : Bool> -> Bool
fun f : <same : One> { f x = true }
let named (h : <same : One>) : Id One h same = refl
let constant : Id One f (\ x -> true) = refl
fun join : [a, b, c : One] -> Id One a b -> Id One a c -> Id One b c { join a .a .a refl refl = refl }
fun at : (g, h : Bool -> Bool) -> Id One g h -> Id Bool (g false) (h false) { at g .g refl = refl }
fun no : Id Bool false true -> Empty { no () }
let boom : Empty = no (at same (\ x -> true) (join f same (\ x -> true) (named f) constant))
