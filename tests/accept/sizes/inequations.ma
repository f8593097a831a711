-- flags: --safe
-- Sums, maxima and hypotheses.

sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

let successor [i : Size] (n : Count i) : Count $i = n
let maximum [i, j : Size] (n : Count i) : Count (max j i) = n
let sum [i, j : Size] (n : Count (i + $j)) : Count $(j + i) = n
let multiple [i : Size] (n : Count (i + i + 2)) : Count (2 * $i) = n
fun chain : [i : Size] -> [j < i] -> [k < j] -> Count $$k -> Count i { chain i j k n = n }
fun shifted : [i, m : Size] -> [j < i] -> Count (j + m) -> Count (i + m) { shifted i m j n = n }
fun bound : [i, j : Size] -> |j| <= |i| -> Count j -> Count i { bound i j n = n }
let restrict (f : [i : Size] -> Count $i) : [i < #] -> Count $i = f
