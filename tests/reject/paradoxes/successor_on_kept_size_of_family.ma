-- flags: --safe
-- A successor pattern on a size that a family of types depends on ties a negative recursion.

data Empty {}
data Bool { true; false }
cofun T : (i : Size) -> [j < i] -> Bool -> Set { T ($ i) j b = [k < i] -> T i k b -> Empty }
let no (x : T # 0 true) : Empty = x 0 x
let boom : Empty = no (\ k x -> no x)
