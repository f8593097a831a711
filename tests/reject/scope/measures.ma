fun twice : [i : Size] -> |i| -> |i| -> Set {}
fun domain : [i : Size] -> (|i| -> Set) -> Set {}
let value [i : Size] : Set 1 = |i| -> Set
fun unnamed : [i : Size] -> (Set -> |i| < |i| -> Set) -> Set {}
fun uneven : [i : Size] -> |i, i| < |i| -> Set {}
data Bounded { bounded : [i : Size] -> |i| < |#| -> Bounded }
data Measured { measured [i : Size] |i| }
