-- flags: --safe
-- Unsized codata with a field [j < i] is built by guardedness at # and consumed by descent on j.

data Empty {}
codata C +(i : Size) { c [j < i] (x : C j) }
cofun inh : C # { inh = c # inh }
fun elim : [i : Size] -> C i -> Empty { elim i (c j x) = elim j x }
let boom : Empty = elim # inh
