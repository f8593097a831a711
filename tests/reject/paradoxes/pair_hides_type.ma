-- flags: --safe
-- W & Unit counts as holding only terms (only the last component is looked at), so I is injective in a large index.

data Empty {}
data Unit { unit }
data W : Set 1 { w (f : Set -> Set) }
data I : (W & Unit) -> Set {}
data P : Set -> Set { p [a : Set -> Set] (f : a (I (w a, unit)) -> Empty) : P (I (w a, unit)) }
fun no : P (I (w P, unit)) -> Empty { no (p .P f) = f (p P f) }
let boom : Empty = no (p P no)
