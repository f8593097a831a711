-- flags: --safe
-- A field of sized codata is taken at the size 0, where `S $j` lies below the type for any `j`.

data Empty {}
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun none : SNat 0 -> Empty { none () }
sized codata S : Size -> Set { s : [i : Size] -> (hd : Empty) -> S $i } fields hd
cofun mk : [i : Size] -> (SNat i -> Empty) -> S i { mk ($ i) no = s i (no (sz i)) }
let boom : Empty = mk 0 none .hd
