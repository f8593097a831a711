-- flags: --safe
-- In a block that starts with data, calls that precede a function escape its "finite size" mark.

data Empty {}
data R -(i : Size) +(k : Size) { delay [l < k] (force : [j < i] -> R j l) }
mutual {
  data Dummy {}
  fun mk' : [i : Size] -> ([j < i] -> R j #) -> R i # { mk' i f = mk i # f }
  fun app' : [k : Size] -> ([j < #] -> R j k) -> R # k { app' k f = app # k f }
  fun mk : [i, k : Size] -> ([j < i] -> R j k) -> R i $k { mk i k f = delay k f }
  fun app : [i, k : Size] -> ([j < $i] -> R j k) -> R i k { app i k f = f i }
}
cofun inh : [i : Size] -> |i| -> R i # { inh i = mk' i (\ j -> inh j) }
fun elim : [k : Size] -> R # k -> Empty { elim k (delay l f) = elim l (app' l f) }
let boom : Empty = elim # (inh #)
