-- flags: --safe
-- A singleton in a signature is a call that neither termination nor positivity sees, and an unfinished function is evidence for it.

data Empty {}
mutual {
  data Dummy {}
  fun A : Set { A = B f -> Empty }
  fun B : Empty -> <A : Set> { B () }
  fun f : Empty { f = let d : A = \ x -> x x in d d }
}
let boom : Empty = f
