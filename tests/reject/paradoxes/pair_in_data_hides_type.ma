-- flags: --safe
-- A data type holds a type in the first component of a pair, so no type is injective in it.

data Empty {}
data Unit { unit }
data W : Set 1 { w (f : Set -> Set) }
data Big : Set 1 { big (p : W & Unit) }
data I : Big -> Set {}
data P : Set -> Set { p [a : Set -> Set] (f : a (I (big (w a, unit))) -> Empty) : P (I (big (w a, unit))) }
fun no : P (I (big (w P, unit))) -> Empty { no (p .P f) = f (p P f) }
let boom : Empty = no (p P no)
