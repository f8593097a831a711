-- A bound on a monotone index does not survive raising it.

data Empty : Set {}
data Unit : Set { unit : Unit }
data Bool : Set { true : Bool; false : Bool }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
data D (i : Size) : +Size -> Set { c [j < i] : D i j }
fun get : [i, l : Size] -> D i l -> SNat l -> SNat i { get i .j (c j) n = n }
fun no1 : SNat 0 -> Empty { no1 () }
fun no : SNat 1 -> SNat 1 -> Set { no x y = Empty }
let d : D 1 0 = c 0
fun two : [n : SNat 1] -> Set { two n = Unit }
fun T : Bool -> Set { T true = Unit; T false = Empty }
fun isz : SNat # -> Bool { isz (sz .#) = true; isz (ss .# n) = false }
fun low : [i, l : Size] -> D $i l -> SNat l -> SNat i { low i .j (c j) n = n }
let boom : Empty = no1 (low 0 # d (sz #))
