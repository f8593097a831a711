-- flags: --safe
-- A pair with a bound that is written only in an annotation is not delayed.

data Empty {}
data Bool { true; false }
data Nat { zero; succ (n : Nat) }
data Eq (i : Size) : Size -> Set { same : Eq i i }
data Lt (j : Size) +(k : Size) { lt [l < k] (e : Eq j l) }
fun forth : [P : Size -> Set] -> [i, j : Size] -> Eq i j -> P i -> P j { forth P i .i same x = x }
fun irr : [k : Size] -> Lt k k -> Empty { irr k (lt l e) = irr l (forth (\ x -> Lt x x) k l e (lt l e)) }
fun abs : [A : Set] -> [Empty] -> A { abs A () }
fun f : [i, k : Size] -> [m < i] -> Eq i k -> Bool -> Bool
{ f i k m e b =
    let p : (u : Bool) & (|k| < |i| -> Nat) = (b, abs Nat (irr k (forth (\ x -> Lt k x) i k e (lt k same))))
    in case p { (u, x) -> u } }
let main (b : Bool) : Bool = f 1 1 0 same b
