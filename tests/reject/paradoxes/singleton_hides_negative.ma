-- flags: --safe
-- A singleton in a signature hides a negative occurrence, and an unfinished function is evidence for it.

data Empty {}
mutual {
  data D { c (g : B f -> Empty) }
  fun B : Empty -> <D : Set> { B () }
  fun f : Empty { f = let d : D -> Empty = \ x -> case x { (c g) -> g x } in d (c d) }
}
let boom : Empty = f
