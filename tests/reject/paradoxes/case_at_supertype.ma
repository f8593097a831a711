-- flags: --safe
-- case at a supertype replaces the scrutinee by a pattern whose variables have a coarser equality.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Box ++(A : Set) { box (un : A) } fields un
let same (b : Box (Bool -> Bool)) : Id Bool (b .un true) (b .un false) = case b : Box (Empty -> Bool) { (box g) -> refl }
fun no : Id Bool true false -> Empty { no () }
let boom : Empty = no (same (box (\ x -> x)))
