-- flags: --safe
-- Two codata types pass `#` for a bounded size on the way to a guarded call.

data Empty {}
mutual {
  codata A +(i : Size) { a [j < i] (x : B j) }
  codata B +(i : Size) { b (x : A i) }
}
cofun inh : A # { inh = a # (b inh) }
fun elim : [i : Size] -> A i -> Empty { elim i (a j (b x)) = elim j x }
let boom : Empty = elim # inh
