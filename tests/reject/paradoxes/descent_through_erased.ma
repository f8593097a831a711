-- The solution of a dot pattern says nothing of an erased argument.

data Empty : Set {}
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
data B : Set { nil; box [b : B] }
fun f : (x, y : B) -> Id B x (box y) -> Id B y (box y) -> Empty { f .(box y) y refl q = f y y q q }
let boom : Empty = f (box nil) (box nil) refl refl
