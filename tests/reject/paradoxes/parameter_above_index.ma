-- flags: --safe
-- A record whose index lies below its parameter passes for continuous in the index.

data Empty {}
data Lt (i : Size) : Size -> Set { lt [j < i] : Lt i j }
fun irr : [i : Size] -> [k : Size] -> Lt i k -> Lt k k -> Empty { irr i .j (lt j) q = irr j j q q }
let boom : Empty = irr # # (lt #) (lt #)
