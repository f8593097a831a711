-- flags: --safe
-- `i < $i` at `#` is wrong for a type that is inductive in one size and coinductive in another.

data Empty : Set {}
data R -(i : Size) +(k : Size) { delay [l < k] (force : [j < i] -> R j l) }
fun mk : [i, k : Size] -> ([j < i] -> R j k) -> R i $k { mk i k f = delay k f }
fun app : [i, k : Size] -> ([j < $i] -> R j k) -> R i k { app i k f = f i }
cofun inh : [i : Size] -> |i| -> R i # { inh i = mk i # (\ j -> inh j) }
fun elim : [k : Size] -> R # k -> Empty { elim k (delay l f) = elim l (app # l f) }
let boom : Empty = elim # (inh #)
