-- A domain in `CoSet` is complete, and a `CoSet` swallows no large domain.

cofun Loop : (i : Size) -> CoSet i { Loop ($ i) = Loop i -> Loop i }
let large (T : CoSet #) : Set = (A : Set 2) -> T
let pair (T : CoSet #) : Set = Set 2 & T
