-- flags: --safe
-- A successor pattern on a size that a type depends on ties a negative recursive type at #.

data Empty {}
cofun T : (i : Size) -> [j < i] -> Set { T ($ i) j = [k < i] -> T i k -> Empty }
let no (x : T # 0) : Empty = x 0 x
let boom : Empty = no (\ k x -> no x)
