-- flags: --safe
-- A family that relates a size to a smaller one holds of # and #.

data Empty {}
data Lt : Size -> Size -> Set { lt : [i : Size] -> [j < i] -> Lt j i }
fun irr : [i : Size] -> [k : Size] -> Lt k i -> Lt k k -> Empty
{ irr i .j (lt .i j) q = irr j j q q }
let boom : Empty = irr # # (lt # #) (lt # #)
