-- flags: --safe
-- A function of a level passes for a function of any size.

data Empty {}
data Eq (i : Size) : Size -> Set { eq : Eq i i }
data V (i : Size) : Set $i { sup (A : Set i) (f : A -> V i) }
data Same (i : Size) (a : V i) : V i -> Set { same : Same i a a }
fun Low : (i, k : Size) -> Eq i k -> Set k -> Set i { Low i .i eq A = A }
fun up : [i, k : Size] -> (e : Eq i k) -> [A : Set k] -> Low i k e A -> A { up i .i eq A x = x }
fun down : [i, k : Size] -> (e : Eq i k) -> [A : Set k] -> A -> Low i k e A { down i .i eq A x = x }
fun law : [i, k : Size] -> (e : Eq i k) -> [A : Set k] -> (x : A) -> [P : A -> Set] -> P x -> P (up i k e A (down i k e A x)) { law i .i eq A x P p = p }
fun wf : [i : Size] -> (v : V i) -> [A : Set i] -> (f : A -> V i) -> (a : A) -> Same i (sup A f) v -> Same i (sup A f) (f a) -> Empty
{ wf i .(sup A f) A f a same e = wf i (f a) A f a e e }
fun absurd : [Empty] -> Empty { absurd () }
let bad [i : Size] (e : Eq i $i) : Empty = absurd (let A : Set i = Low i $i e (V i) in let f : A -> V i = up i $i e (V i) in let v : V i = sup A f in
    wf i v A f (down i $i e (V i) v) same (law i $i e (V i) v (\ x -> Same i v x) same))
let any : [i : Size] -> Eq i $i -> Empty = bad
let boom : Empty = any # eq
