let A : Set 1 = Set × Set
let B : Set 1 = Set ⇒ Set
let C’ : Set 1 = Set
let D : Set 1 = “Set”
let E : Size = ∞
let F : Set -> Set = λX → X
let G : Set -> Set = \ X => X
let H : Set -> Set = \ _X -> Set
let I : Set 1 = Set – a comment
