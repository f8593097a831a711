let A : Set 1 = +Set
let B |0| : Set 1 = Set
data C (i < #) {}
let D : Set 1 = let [X, Y : Set 1] = Set in X
let E : Set 1 = Set & (X : Set) -> X
let F : Size = max 0
let G : Set 1 = -> Set
sized record H { h }
record I { left; right }
let .J : Set 1 = Set
