-- flags: --safe
-- The size of a sized type is its level, so a false bound puts types into a small one.

data Empty {}
data Bool { true; false }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun none : SNat 0 -> Empty { none () }
sized data El : (l : Size) -> Set l { el [k : Size] (A : Set) : El $k }
data Box (l : Size) : Set l { box (un : [k < l] -> El l) } fields un
cofun f : [l : Size] -> Set -> [k < l] -> El l { f l A k = el k A }
let pack [l : Size] (A : Set) : Box l = box (f l A)
data Is [l : Size] [A : Set l] (a : A) : A -> Set { is : Is l A a a }
data D : +Size -> Box 0 -> Set { d [j : Size] : D j (pack 0 (SNat j)) }
fun get : [i : Size] -> [g : Box 0] -> D i g -> Is 0 (Box 0) (pack 0 (SNat i)) g { get .j .(pack 0 (SNat j)) (d j) = is }
fun open : El 1 -> Set { open (el _ A) = A }
fun at : [g, h : Box 1] -> Is 1 (Box 1) g h -> open (g .un 0) -> open (h .un 0) { at g .g is x = x }
let move [F : [l < #] -> Set] (p : F 0) : F 1 = p
let boom : Empty = none (at (pack 1 (SNat 1)) (pack 1 (SNat 0))
  (move (\ l -> Is l (Box l) (pack l (SNat 1)) (pack l (SNat 0))) (get 1 (pack 0 (SNat 0)) (d 0))) (sz 0))
