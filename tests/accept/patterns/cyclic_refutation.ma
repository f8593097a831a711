-- flags: --safe
-- Coverage does not solve a variable by a constructor that contains it.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data Is : Empty -> Set { is (e : Empty) : Is e }
fun f : (x : Empty) -> (y : Is x) -> Id (Is x) x y -> Bool -> Bool { f x .x refl true = true }
