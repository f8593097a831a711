{- Comments {- do not -} nest. -}
let A : Set 1 = Set
{- This one never ends.
