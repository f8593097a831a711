-- A level is never `#`, however it gets there.

let direct = Set #
let Level (i : Size) : Set $i = Set i
let applied = Level #
let Again (j : Size) : Set $j = Level j
let indirect = Again (max 3 #)
let Computed (g : Size -> Size) : Set $(g 0) = Set (g 0)
let computed : Computed (\ i -> #) = Computed (\ i -> #)
