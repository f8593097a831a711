-- A pair pattern in a `++` parameter could hide a negative occurrence.

data Empty : Set {}
data Neg ++(p : ^Set & Set) { neg (f : B -> Empty) : Neg (A, B) }
data D : Set { d : Neg (Empty, D) -> D }
fun no : D -> Empty { no (d (neg f)) = f (d (neg f)) }
let boom : Empty = no (d (neg no))
