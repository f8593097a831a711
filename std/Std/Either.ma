-- One of two values. By custom a failure is on the left: in a `do`, the first is the result.
module Std.Either

-- An `A` or a `B`.
data Either (A, B : Set) { left (a : A); right (b : B) }

-- Applies the function for the side that is there.
fun either : {A, B, C : Set} -> (A -> C) -> (B -> C) -> Either A B -> C
{ either f _ (left a) = f a
; either _ g (right b) = g b
}

-- Applies the function on the right.
fun map : {E, A, B : Set} -> (A -> B) -> Either E A -> Either E B
{ map _ (left e) = left e
; map f (right a) = right (f a)
}

-- Goes on with the value on the right.
fun bind : {E, A, B : Set} -> Either E A -> (A -> Either E B) -> Either E B
{ bind (left e) _ = left e
; bind (right a) f = f a
}

infixl 4 <$> = map
infixl 1 >>= = bind
