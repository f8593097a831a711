-- A measure is lexicographic, and must be reached.

data Nat { zero; succ : Nat -> Nat }
data Empty {}
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

fun same : [i : Size] -> |i| -> Nat { same i = same i }
fun raise : [i, j : Size] -> |i, j| -> Count j -> Nat { raise i j (more (j > k) n) = raise $i k n }
fun stuck : [g : Size -> Size] -> |g 0| -> Empty { stuck g = stuck g }
fun short : Nat -> [i : Size] -> |i| -> Nat { short n = short n }
codata Endless : Size -> Set { again : [i : Size] -> Endless i -> Endless $i }
fun infinite : [i : Size] -> |i| -> Endless i -> Empty { infinite .($ i) (again i e) = infinite i e }
fun unmeasured : [i : Size] -> Endless i -> Empty { unmeasured .($ i) (again i e) = unmeasured i e }
