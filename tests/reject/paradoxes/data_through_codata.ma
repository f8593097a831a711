-- The size of data may not bound the codata that it is defined with.

data Empty : Set {}
mutual {
 sized data B -(i : Size) : +Size -> Set { b : [k : Size] -> C k i -> B i $k }
 sized codata C +(k : Size) : -Size -> Set { c : [i : Size] -> B i k -> C k $i }
}
cofun inh : [i : Size] -> C # i { inh ($ i) = c i (b # (inh i)) }
fun elim : [k : Size] -> B # k -> Empty { elim k (b (k > l) (c .# x)) = elim l x }
let boom : Empty = elim # (b # (inh #))
