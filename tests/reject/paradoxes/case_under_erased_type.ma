-- flags: --safe
-- A `case` rewrites its scrutinee at every erased type, so a pattern variable leaves its domain.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Box ++(A : Set) { box (un : A) } fields un
let same (g : [A : Set] -> Box (A -> A)) : Id Bool (g Bool .un true) (g Bool .un false) = case g Empty { (box y) -> refl }
fun no : Id Bool true false -> Empty { no () }
let boom : Empty = no (same (\ A -> box (\ x -> x)))
