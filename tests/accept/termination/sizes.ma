-- flags: --safe
-- Sizes carry descent through other functions, in either style of pattern.

data Nat { zero; succ : Nat -> Nat }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

fun minus : [i : Size] -> Count i -> Count # -> Count i
{ minus i (more (i > j) m) (more .# n) = minus j m n
; minus i m n = m
}
fun divide : [i : Size] -> Count i -> Count # -> Count i
{ divide .($ i) (none i) n = none i
; divide .($ i) (more i m) n = more i (divide i (minus i m n) n)
}
fun halve : [i : Size] -> Count i -> Count i
{ halve .($$ i) (more .($ i) (more i n)) = more i (halve i (minus i n 0))
; halve i n = n
}
fun fix : [A : Size -> Set] -> ([i : Size] -> ([j < i] -> A j) -> A i) -> [i : Size] -> |i| -> A i { fix A f i = f i (fix A f) }
mutual {
  fun outer : [i : Size] -> |i, 1| -> Count i -> Nat { outer i n = inner i n }
  fun inner : [i : Size] -> |i, 0| -> Count i -> Nat { inner i (none j) = 0; inner i (more j n) = succ (outer j n) }
}
