-- Data holds no size that a type could depend on.

data Empty : Set {}
data Box +(i : Size) { box (p : (j < i) & Size) }
fun get : [i : Size] -> Box i -> Size { get i (box (j, s)) = j }
data R -(i : Size) { delay (force : (b : Box i) -> R (get i b)) } fields force
fun inh : [i : Size] -> |i| -> R i { inh i .force (box (j, s)) = inh j }
fun elim : R # -> Empty { elim (delay r) = elim (r (box (#, #))) }
let boom : Empty = elim (inh #)
