-- A type in `Set` holds no member of an incomplete `CoSet`.

data Empty : Set {}
data Wrap (i : Size) (A : CoSet i) : Set { wrap (un : A) } fields un
cofun T : (i : Size) -> CoSet i { T ($ i) = Wrap i (T i) -> Empty }
let no (w : Wrap # (T #)) : Empty = w .un w
let t : T # = \ w -> no w
let boom : Empty = no (wrap t)
