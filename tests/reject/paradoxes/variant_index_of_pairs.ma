-- A pair of types in a `++` index could hide a negative occurrence.

data Empty : Set {}
data Neg : ++(p : Set & Set) -> Set { neg [B : Set] (f : B -> Empty) : Neg (Empty, B) }
data D : Set { d : Neg (Empty, D) -> D }
fun no : D -> Empty { no (d (neg .D f)) = f (d (neg D f)) }
let boom : Empty = no (d (neg D no))
