-- flags: --safe
-- A level lies below a sum that contains it only by a false bound.

data Empty {}
data Bool { true; false }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun none : SNat 0 -> Empty { none () }
data Box (k : Size) (l : Size) : Set (k + l) { box [j < l] (A : Set k) }
data Fn (l : Size) : Set l { fn (un : [j < l] -> Box 0 l) } fields un
cofun f : [l : Size] -> Set -> [j < l] -> Box 0 l { f l A j = box j A }
let pack [l : Size] (A : Set) : Fn l = fn (f l A)
data Is [l : Size] [A : Set l] (a : A) : A -> Set { is : Is l A a a }
data D : +Size -> Fn 0 -> Set { d [j : Size] : D j (pack 0 (SNat j)) }
fun get : [i : Size] -> [g : Fn 0] -> D i g -> Is 0 (Fn 0) (pack 0 (SNat i)) g { get .j .(pack 0 (SNat j)) (d j) = is }
fun open : Box 0 1 -> Set { open (box j A) = A }
fun at : [g, h : Fn 1] -> Is 1 (Fn 1) g h -> open (g .un 0) -> open (h .un 0) { at g .g is x = x }
let move [F : [l < #] -> Set] (p : F 0) : F 1 = p
let boom : Empty = none (at (pack 1 (SNat 1)) (pack 1 (SNat 0))
  (move (\ l -> Is l (Fn l) (pack l (SNat 1)) (pack l (SNat 0))) (get 1 (pack 0 (SNat 0)) (d 0))) (sz 0))
