-- flags: --safe
-- `case` at a supertype makes a pattern variable a function into a singleton.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Box ++(A : Set) { box (un : A) } fields un
let same (b : Box (Bool -> Bool)) : Id Bool (b .un true) (b .un false) = case b : Box (<true : Bool> -> Bool) { (box g) -> refl }
fun no : Id Bool true false -> Empty { no () }
let boom : Empty = no (same (box (\ x -> x)))
