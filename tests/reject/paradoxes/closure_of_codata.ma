-- flags: --safe
-- Sized codata with an erased witness is not its own unfolding at `#`.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
data Above -(i : Size) { above [k < #] (p : [j < i] -> Lt j k) }
sized codata C : Size -> Set { c : [i : Size] -> (un : Above i) -> C $i } fields un
cofun all : [i : Size] -> C i { all ($ i) = c i (above i (\ j -> lt j eq)) }
let boom : Empty = case all # .un { (above k p) -> irr k (p k) }
