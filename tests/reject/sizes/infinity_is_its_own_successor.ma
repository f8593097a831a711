-- `i < $i` fails at `#`, so a definition that relies on it for a mixed type takes only finite sizes.

data Same (i : Size) : Size -> Set { same : Same i i }
cofun Self : Size -> Set { Self i = [j < i] -> Same $j i -> Self j -> Self j }
fun apply : [i : Size] -> Self $i -> Self i -> Self i { apply i f = f i same }
let finite : Self 4 -> Self 3 -> Self 3 = apply 3
let direct : Self # -> Self # -> Self # = apply #
let passed : [i : Size] -> Self $i -> Self i -> Self i = \ i -> apply i
let indirect : Self # -> Self # -> Self # = passed #
let local : Self # -> Self # -> Self # = let go [i : Size] (f : Self $i) : Self i -> Self i = f i same in go #
