-- flags: --safe
-- `i < $i` may be used at `#` for sums and lists of continuous types.

data List ++(A : Set) { nil; cons : A -> List A -> List A }
data Maybe ++(A : Set) { nothing; just : A -> Maybe A }

data Rose +(i : Size) { rose [j < i] (children : List (Rose j)) }
let node [i : Size] (children : List (Rose i)) : Rose $i = rose i children
let leaf : Rose # = node # nil
record Later -(i : Size) { later (step : [j < i] -> Maybe (Later j)) } fields step
let force [i : Size] (l : Later $i) : Maybe (Later i) = l .step i
let once (l : Later #) : Maybe (Later #) = force # l
