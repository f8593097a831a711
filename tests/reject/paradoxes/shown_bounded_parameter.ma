-- flags: --safe
-- A bounded parameter of a `let` is a delay, which is shown though its bound is 0.

data Empty {}
data Bool { true; false }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i }
fun none : SNat 0 -> Empty { none () }
fun s : Size -> Bool -> Size { s i true = i; s i false = i }
let bad [i : Size] (b : Bool) (k : SNat i -> Empty) [j < s i b] : Empty = case b { true -> k (sz j); false -> k (sz j) }
eval let x = bad 0 true none
