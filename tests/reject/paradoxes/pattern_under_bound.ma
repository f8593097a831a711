-- A pattern does not look through a bound that may fail.

data Empty : Set {}
data Unit : Set { unit : Unit }
cofun get : [i, j : Size] -> ((u : Unit) & (|j| < |i| -> Empty)) -> Empty { get i j (u, ()) }
cofun f : [i : Size] -> |i| -> [j : Size] -> (u : Unit) & (|j| < |i| -> Empty) { f i j = (unit, get j j (f j j)) }
let boom : Empty = get # # (f # #)
