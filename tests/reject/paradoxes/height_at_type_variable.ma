-- flags: --safe
-- As t1.ma, but the dot pattern stands at a type variable, which counts as first order.

data Empty {}
data N : +Size -> Set { a [i : Size] (x : N #) : N i; b [i : Size] : N $i }
data D ++(A : Set) { c [x : A] }
data Same [A : Set] (x : A) : [B : Set] -> B -> Set { same : Same A x A x }
data Is : Set -> Set { is : Is (D (N 0)) }
let big : D (N 0) = c (a 0 (b #))
mutual {
  fun f : [A, B : Set] -> Is B -> {x : A} -> (y : B) -> Same A x B y -> Empty { f A B t y same = g B t y }
  fun g : [B : Set] -> Is B -> B -> Empty { g .(D (N 0)) is (c (a .0 n)) = f (D (N #)) (D (N 0)) is (c n) big same }
}
let boom : Empty = g (D (N 0)) is big
