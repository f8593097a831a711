-- A data type is not injective in a large index.

data Empty : Set {}
data W : Set 1 { w (f : Set -> Set) }
data I : W -> Set {}
data P : Set -> Set { p [a : Set -> Set] (f : a (I (w a)) -> Empty) : P (I (w a)) }
fun no : P (I (w P)) -> Empty { no (p .P f) = f (p P f) }
let boom : Empty = no (p P no)
