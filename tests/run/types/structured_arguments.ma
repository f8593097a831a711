-- Nested, sized and bounded types are read too.
-- run: 'rose 1 (cons (rose 2 nil) nil)' 7 '(1, 2, true)' 3
-- out: (rose 1 (cons (rose 2 nil) nil), 7, (1, 2, true), 3)

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data List ++(A : Set) { nil; cons : A -> List A -> List A }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

sized data Rose : Size -> Set { rose : [i : Size] -> Nat -> List (Rose i) -> Rose $i }
data Tally +(i : Size) { blank; mark [j < i] (t : Tally j) }
let main [i : Size] (r : Rose i) (n : Count i) (p : Nat & Nat & Bool) (t : Tally #) : Rose i & Count i & (Nat & Nat & Bool) & Tally # = r, n, p, t
