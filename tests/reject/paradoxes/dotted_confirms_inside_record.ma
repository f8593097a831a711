-- flags: --safe
-- A pattern inside a dotted constructor, itself inside a record, rules out that constructor's rival.

data Empty {}
data Bool { true; false }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
let tt : Bool = true
data M (b : Bool) { yes [e : Id Bool true b]; no : M false }
data W (b : Bool) { w [m : M b] }
fun f : [b : Bool] -> W b -> Id Bool true b { f .tt (w (.yes refl)) = refl }
fun apart : Id Bool true false -> Empty { apart () }
let boom : Empty = apart (f false (w no))
