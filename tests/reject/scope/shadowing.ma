let lambdas : Set -> Set -> Set = \ A A -> A
let parenthesised : Set -> Set -> Set = \ A -> (\ A -> A)
let lets (A : Set) : Set = let B = A in let B = A in B
let arrows : Set 1 = (A : Set) -> Set -> (A : Set) & A
let telescope (A : Set) (A : Set) : Set = A
data Index (A : Set) : (A : Set) -> Set {}
data Argument (A : Set) { argument (A : Size) }
