-- flags: --safe
-- Sizes are compared by a recursive type, without any index that equates them.

data Empty {}
cofun Le : -(i : Size) -> +(k : Size) -> |i| -> Set { Le i k = [j < i] -> [l < k] & Le j l }
cofun same : [i : Size] -> |i| -> Le i i { same i j = (j, same j) }
sized data D : Size -> Set { c : [i : Size] -> ([j < #] -> [l < i] & Le j l) -> D $i }
cofun no : [i : Size] -> |i| -> ([j <= i] -> [l < i] & Le j l) -> Empty
{ no i f = case f i { (l, g) -> no l (\ j -> g j) } }
fun elim : [i : Size] -> D i -> Empty { elim i (c (i > j) f) = no j (\ k -> f k) }
let boom : Empty = elim # (c # (\ j -> (j, same j)))
