-- flags: --safe
-- The arguments, not the measure, determine each `_`.

sized data SNat : Size -> Set { z : [i : Size] -> SNat $i; s : [i : Size] -> SNat i -> SNat $i }
fun ack : [i, j : Size] -> |i,j| -> SNat i -> SNat j -> SNat #
{ ack i j (z a) m = s _ m
; ack i j (s a n) (z b) = ack _ _ n (s _ (z _))
; ack i j (s a n) (s b m) = ack _ _ n (ack _ _ (s _ n) m) }
