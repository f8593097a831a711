-- flags: --safe
-- A singleton makes a size a successor, which is no larger than the size at `#`.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
mutual {
  fun f : [k : Size] -> [i : <$k : Size>] -> Eq $k k -> Empty { f k i e = g k k e e }
  fun g : [l, m : Size] -> Eq $l m -> Eq $l l -> Empty { g l .($l) eq e = f l $l e }
}
let boom : Empty = f # # eq
