-- flags: --safe
-- A branch of `case i` is refuted by a variable that it does not mention.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
sized codata C : Size -> Set { c : [i : Size] -> (un : Empty) -> C $i } fields un
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun back : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { back P i .i eq x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (back (\ x -> Lt x x) k l e (lt l e)) }
data Is : Empty -> Set { is (e : Empty) : Is e }
fun abs : [Empty] -> Empty { abs () }
cofun f : [i : Size] -> ([j < i] -> Lt $j i) -> C i
{ f i p = case i { $j -> let w : Is (irr $j (p j)) = record {} in case w { (is e) -> c j (abs e) } } }
let boom : Empty = f # (\ j -> lt $j eq) .un
