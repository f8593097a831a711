-- flags: --safe
-- `#` is given for a bounded size that a pair keeps.

data Empty {}
data Unit { unit }
data Eq (i : Size) : Size -> Set { eq : Eq i i }
cofun top : (i : Size) -> Eq # i -> (j < i) & Set { top .# eq = (#, Unit) }
fun at : (i : Size) -> (j < i) & Set -> ((j < i) -> Set) -> Set { at i (j, A) G = G j }
cofun T : (i : Size) -> |i| -> Set { T i = (e : Eq # i) -> at i (top i e) (\ j -> T j) -> Empty }
let no (x : T #) : Empty = x eq x
let boom : Empty = no (\ e x -> no x)
