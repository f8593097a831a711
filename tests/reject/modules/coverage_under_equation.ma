-- Under `none` the last argument is `Empty`, which says nothing of the case `some`.
module Coverage
data Empty {}
data Eq (A : Set) : Set -> Set { same : Eq A A }
data X { bad (e : Empty); good }
data Tag : Set -> Set { none : Tag Empty; some : Tag X; never : Empty -> Tag X }
fun f : [A : Set] -> Tag A -> Eq X A -> A -> Empty
{ f A (never e) q x = e
; f A t same (bad e) = e
}
let boom : Empty = f X some same good
