-- flags: --safe
-- A pattern inside a dotted constructor solves the index that then rules out the constructor's rival.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
let tt : Bool = true
data M (b : Bool) { yes [e : Id Bool true b]; no : M false }
fun f : [b : Bool] -> [M b] -> Id Bool true b { f .tt (.yes refl) = refl }
fun apart : Id Bool true false -> Empty { apart () }
let boom : Empty = apart (f false no)
