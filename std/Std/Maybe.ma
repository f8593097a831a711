-- Values that may be missing. In a `do`, the first `nothing` is the result.
module Std.Maybe

import Std.Basic

-- No value, or one.
data Maybe (A : Set) { nothing; just (value : A) }

-- The default for `nothing`, and otherwise the function's result.
fun maybe : {A, B : Set} -> B -> (A -> B) -> Maybe A -> B
{ maybe default _ nothing = default
; maybe _ f (just a) = f a
}

-- The value, or the default.
fun fromMaybe : {A : Set} -> A -> Maybe A -> A
{ fromMaybe default nothing = default
; fromMaybe _ (just a) = a
}

-- Whether there is a value.
fun isJust : {A : Set} -> Maybe A -> Bool
{ isJust nothing = false
; isJust (just _) = true
}

-- Applies the function to the value, if there is one.
fun map : {A, B : Set} -> (A -> B) -> Maybe A -> Maybe B
{ map _ nothing = nothing
; map f (just a) = just (f a)
}

-- Goes on with the value, if there is one.
fun bind : {A, B : Set} -> Maybe A -> (A -> Maybe B) -> Maybe B
{ bind nothing _ = nothing
; bind (just a) f = f a
}

infixl 4 <$> = map
infixl 1 >>= = bind
