-- A dotted constructor that splits a size needs a continuous result too.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }
sized data T : Size -> Set { t : [i : Size] -> List (T i) -> T $i }
fun pred : [i : Size] -> T i -> T $i -> T i { pred i d (t .i nil) = d; pred i d (t .i (cons x l)) = x }
fun loop : [i : Size] -> T i -> (Nat -> T i) -> Nat
{ loop .($j) (.t j l) = \ f -> case f 0 { (t .j nil) -> 0; (t .j (cons x r)) -> loop j x (\ n -> pred j x (f (succ n))) } }
fun deep : Nat -> T # { deep zero = t # (cons (t # nil) nil); deep (succ n) = t # (cons (deep n) nil) }
eval let boom : Nat = loop # (t # nil) deep
