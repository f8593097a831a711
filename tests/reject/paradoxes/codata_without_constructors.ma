-- Sized codata without constructors is not empty at the size 0.

data Empty : Set {}
sized codata V : Size -> Set {}
let out [i : Size] (v : V i) : Empty = v
cofun f : [i : Size] -> V i { f ($ i) = out i (f i) }
let boom : Empty = out # (f #)
