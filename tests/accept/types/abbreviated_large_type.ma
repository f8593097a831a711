-- flags: --safe
-- Large data types and abbreviations keep their ranks, so they mix with hidden types.

data Hidden { hide [A : Set] (a : A) }
data Box (X : Set 1) : Set 1 { box (x : X) }
data Pack : Set 2 { pack [X : Set 1] (x : X) }
let Predicate (A : Set) : Set 1 = A -> Set
let boxed : Box (Predicate Hidden) = box (\ h -> Hidden)
