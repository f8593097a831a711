-- Each coconstructor uses one level, and so does a delay that holds anything else.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }
record Str -(i : Size) { str (hd : Nat) (tl : [j < i] -> Str j) } fields hd, tl

cofun Pairs : -(i : Size) -> Set { Pairs i = Nat & ([j < i] -> Pairs j) }
codata CoList : Set { stop : CoList; more : List Nat -> CoList -> CoList }

fun from : [i : Size] -> Nat -> Str i
{ from i n .hd = succ n; from i n .tl (j < i) = from j (succ n) }

cofun pairs : [i : Size] -> |i| -> Nat -> Pairs i { pairs i n = (n, \ j -> pairs j (succ n)) }

eval let a : Str # = from # 0
eval let b : Pairs # = pairs # 0
eval let c : List CoList = cons (more (cons 1 nil) stop) nil

-- run: --depth 0
-- out: a = ...
-- out: b = (0, ...)
-- out: c = cons ... nil
-- run: --depth 1
-- out: a = str 1 ...
-- out: b = (0, 1, ...)
-- out: c = cons (more (cons 1 nil) ...) nil
-- run: --depth 2
-- out: a = str 1 (str 2 ...)
-- out: b = (0, 1, 2, ...)
-- out: c = cons (more (cons 1 nil) stop) nil
