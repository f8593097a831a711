-- flags: --safe
-- A dotted constructor opens a strictly positive record, whose field then passes for parametric.

data Empty {}
data W : Set 1 { w (un : Set) } fields un
fun wrap : ++Set -> W { wrap A .un = A }
fun Not : ++W -> Set { Not (.w A) = A -> Empty }
data D { d (f : Not (wrap D)) }
fun no : D -> Empty { no (d f) = f (d f) }
let boom : Empty = no (d no)
