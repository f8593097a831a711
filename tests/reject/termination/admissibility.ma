-- A size may be a limit, so no pattern may take it for a successor next to a function into it.

data Nat { zero; succ : Nat -> Nat }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}
sized data Ord : Size -> Set
{ base : [i : Size] -> Ord $i
; step : [i : Size] -> Ord i -> Ord $i
; limit : [i : Size] -> (Nat -> Ord i) -> Ord $i
; both : [i : Size] -> Ord i -> Ord i -> Ord $i
}

fun plain : [i : Size] -> Count i -> (Nat -> Count i) -> Nat { plain .($ i) (more i n) f = 0 }
fun measured : [i : Size] -> |i| -> (Nat -> Count i) -> Count i -> Nat { measured .($ i) f (more i n) = 0 }
cofun corecursive : [i : Size] -> Count i -> (Nat -> Count i) -> Nat { corecursive .($ i) (more i n) f = 0 }
let packed (p : [i : Size] & Count i & (Nat -> Count i)) : Nat = case p { (.($ i), more i n, f) -> 0 }
fun sibling : [i : Size] -> Ord i -> Nat { sibling .($$$ i) (both .($$ i) (limit .($ i) f) (step .($ i) (step i x))) = 0 }
fun lower : [i : Size] -> Ord i -> Ord i { lower i x = x }
fun nested : [i : Size] -> Ord i -> Nat { nested .($$ i) (step .($ i) (step i x)) = nested i (lower i x); nested i x = 0 }
