-- flags: --safe
-- A type or a size that cannot matter to the result is erased, whatever was written.

sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

let types (f : (A : Set) -> A -> A) : [A : Set] -> A -> A = f
let sizes (f : (i : Size) -> Count $i) : [i : Size] -> Count $i = f
let levels (F : Set 1 -> Set) : [Set 1] -> Set = F
let pairs (p : (A : Set) & A) : [A : Set] & A = p
fail let families (F : Size -> Set) : [Size] -> Set = F
fail let anyLevel (f : (i : Size) -> (A : Set i) -> A -> A) : [i : Size] -> [A : Set i] -> A -> A = f
