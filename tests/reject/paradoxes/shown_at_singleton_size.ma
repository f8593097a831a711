-- flags: --safe
-- Subtyping puts a delay where a function of one size is due, and showing runs it.

data Empty {}
data Nat { zero; succ (n : Nat) }
fun abort : [A : Set] -> [e : Empty] -> A { abort A () }
sized data Count : Size -> Set { none [i : Size] : Count $i; more [i : Size] (n : Count i) : Count $i }
sized codata Stream : Size -> Set { next [i : Size] (hd : Nat) (tl : Stream i) : Stream $i }
fun no0 : Count 0 -> Empty { no0 () }
cofun bad : [i : Size] -> (Count i -> Empty) -> Stream i { bad ($ i) no = abort (Stream $i) (no (none i)) }
let d : [j < 1] -> Stream 0 = \ j -> bad 0 no0
eval let x : [k : <0 : Size>] -> Stream 0 = d
