-- A size that may reach `i` carries a discontinuous variable past `.($j)`.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
sized data SNat : Size -> Set { sz : [i : Size] -> SNat $i; ss : [i : Size] -> SNat i -> SNat $i }
fun pred : [i : Size] -> SNat $$i -> SNat $i { pred i (sz .($i)) = sz i; pred i (ss .($i) n) = n }
fun p2 : [i : Size] -> SNat i -> SNat $i -> SNat i { p2 i d (sz .i) = d; p2 i d (ss .i n) = n }
fun loop : [i : Size] -> [k <= i] -> (Nat -> SNat k) -> SNat i -> Nat
{ loop .($j) k f (ss j m) = let g : Nat -> SNat $j = f in case g 0 { (sz .j) -> 0; (ss .j x) -> loop j j (\ n -> p2 j x (g (succ n))) x }
; loop i k f n = 0 }
fun e : Nat -> SNat # { e zero = sz #; e (succ n) = ss # (e n) }
eval let boom : Nat = loop # # (\ n -> e (succ (succ n))) (e 1)
