-- flags: --safe
-- A function that an earlier one calls at `#` turns out to need a finite size.

data Empty {}
cofun Le : (i, k : Size) -> |i| -> Set { Le i k = [j < i] -> [l < k] & Le j l }
cofun same : [i : Size] -> |i| -> Le i i { same i j = (j, same j) }
mutual {
  data Dummy {}
  fun early : [k : Size] -> ([j < #] -> [l < k] & Le j l) -> [l < k] & Le # l { early k f = last # k f }
  fun last : [i, k : Size] -> ([j < $i] -> [l < k] & Le j l) -> [l < k] & Le i l { last i k f = f i }
}
fun down : [k : Size] -> |k| -> Le # k -> Empty { down k f = case early k f { (l, g) -> down l g } }
let boom : Empty = down # (same #)
