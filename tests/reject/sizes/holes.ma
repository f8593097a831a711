-- A guess is checked like any size, also in the last declaration.

data Nat { zero; succ : Nat -> Nat }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

fun climb : [i : Size] -> Count i -> Nat { climb i n = climb _ (more _ n) }
let grow [i : Size] (n : Count i) : Count i = more _ n
