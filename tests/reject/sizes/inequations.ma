-- An error gives the inequation and the hypotheses.

data Nat { zero; succ : Nat -> Nat }
sized data Count : Size -> Set
{ none : [i : Size] -> Count $i
; more : [i : Size] -> Count i -> Count $i
}

let down [i : Size] (n : Count $i) : Count i = n
fun chain : [i : Size] -> [j < i] -> [k <= j] -> Count $$k -> Count i { chain i j k n = n }
fun invented : [i, j : Size] -> Count j -> Count i { invented i (j < i) n = n }
fun argument : [i : Size] -> ([j < i] -> Nat) -> Nat { argument i f = f i }
let stuck [g : Size -> Size] (f : [j < g 0] -> Nat) : Nat = f (g 0)
fun bound : [i, j : Size] -> |j| <= |i| -> Nat { bound i j = 0 }
let unproved [i : Size] : Nat = bound i $i
