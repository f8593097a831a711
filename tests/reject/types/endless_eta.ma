-- Eta at a recursive function type ends.

data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
cofun T : Size -> Set { T i = [j < i] -> T j }
fun e : (x, y : T #) -> Id (T #) x y { e x y = refl }
