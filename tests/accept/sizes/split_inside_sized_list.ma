-- With a measure, a size may be split inside a list.

data Nat { zero; suc (n : Nat) }
sized data List ++(A : Set) : Size -> Set { nil : [i : Size] -> List A $i; cons : [i : Size] -> A -> List A i -> List A $i }
sized data Rose : Size -> Set { rose : [i : Size] -> List (Rose i) # -> Rose $i }
fun depth : [i : Size] -> |i| -> List (Rose i) # -> Nat
{ depth i (nil .#) = zero
; depth .($i) (cons .# (rose i l) r) = suc (depth i l) }
