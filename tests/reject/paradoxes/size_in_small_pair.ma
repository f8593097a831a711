-- flags: --safe
-- At the level 0, a pair that keeps a size lies in `Set`, where it passes for a mere term.

data Empty {}
data Unit { unit }
let P (l : Size) (A : Set l) : Set l = (k : Size) & A
let pack (l : Size) (A : Set l) (a : A) (k : Size) : P l A = (k, a)
fun use : (l : Size) -> (A : Set l) -> P l A -> (Size -> Set) -> Set { use l A (k, a) F = F k }
let at (k : Size) : P 0 Unit = pack 0 Unit unit k
data Top : P 0 Unit -> Set { top : Top (at #) }
data Some (p : P 0 Unit) { some (t : Top p) }
fun back : [F : Size -> Set] -> [p : P 0 Unit] -> Top p -> F # -> use 0 Unit p F { back F .(at #) top x = x }
cofun Q : Size -> Set { Q x = [l < x] & Some (at l) }
cofun h : [k : Size] -> |k| -> Some (at k) -> Q # -> Empty { h k (some t) q = case back Q (at k) t q { (l, s) -> h l s q } }
let q : Q # = (#, some top)
let boom : Empty = h # (some top) q
