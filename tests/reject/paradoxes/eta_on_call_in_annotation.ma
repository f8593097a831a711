-- flags: --safe
-- A call in an annotation is a stuck value of a false record type; eta matches it, and a type unfolds to its own negation.

data Empty {}
data Lt (i : Size) : Size -> Set { lt [j < i] : Lt i j }
cofun T : [i, j : Size] -> [Lt i j] -> [p : [k : Size] -> Lt k k] -> Set { T i .j (lt j) p = T j j (p j) p -> Empty }
fun abs : [A : Set] -> Empty -> A { abs A () }
fun f : [k : Size] -> Lt k k { f k = let d : T 0 0 (f 0) f = \ x -> x x in abs (Lt k k) (d d) }
fun no : [i, j : Size] -> Lt i j -> Empty { no i .j (lt j) = no j j (f j) }
let boom : Empty = no 0 0 (f 0)
