-- `case l` changes the value of the erased `e`, which then still counts as no higher than the parameter.
module Paradox
data Empty {}
data Nat { zero; succ (n : Nat) }
data Ix { fin (n : Nat); omega }
sized data T : Size -> Ix -> Set
{ tz : [i : Size] -> T ($ i) (fin 0)
; ts : [i : Size] -> [n : Nat] -> T i (fin n) -> T ($ i) (fin (succ n))
; lim : [i : Size] -> ((n : Nat) -> T i (fin n)) -> T ($ i) omega
}
sized codata Q : Size -> Set { q : [i : Size] -> Empty -> Q ($ i) }

-- `Omega (T l)` says that `l` is the first limit. No successor is.
data Omega (O : Ix -> Set) { is (no : O omega -> Empty) (all : (n : Nat) -> O (fin n)) }
fun pred : [i : Size] -> [n : Nat] -> T ($ i) (fin (succ n)) -> T i (fin n)
{ pred i n (ts ($ i > k) m t) = t }
fun notSucc : [i : Size] -> Omega (T ($ i)) -> Empty
{ notSucc i (is no all) = no (lim i (\ n -> pred i n (all (succ n)))) }
fun open : [i : Size] -> Omega (T i) -> Q i -> Empty
{ open i (is no all) x = case all 0 { tz (i > k) -> let y : Q ($ k) = x in case y { q j e -> e } } }

-- `tree A` has children only if `A` is empty, and they are the trees of inhabited types.
data W : Set 1 { node (A : Set) (g : (A -> Empty) -> (B : Set) -> B -> W) }
data Same (a : W) : W -> Set { same : Same a a }
data Acc : Set -> Set 1 { acc (A : Set) (h : (A -> Empty) -> (B : Set) -> B -> Acc B) : Acc A }
fun build : (A : Set) -> [a : Acc A] -> W
{ build A (acc C h) = node A (\ no B b -> build B (h no B b)) }
let tree (A : Set) : W = build A (acc A (\ no B b -> acc B (\ noB C c -> case noB b {})))

mutual {
  cofun f : [l : Size] -> [m : Size] -> Omega (T m) -> [e : W] -> Same (tree (Omega (T l))) e -> Q l
  { f l m o e same = case l { ($ j) -> q j (down m o (Omega (T ($ j))) (notSucc j) e same) } }
  cofun down : [m : Size] -> Omega (T m) -> [A : Set] -> (A -> Empty) -> [e : W] -> Same (tree A) e -> Empty
  { down m o A no (node C g) same = open m o (f m m o (g no (Omega (T m)) o) same) }
}

fun noOmega : [i : Size] -> T i omega -> Empty
{ noOmega i (lim (i > k) all) =
    let o : Omega (T k) = is (noOmega k) all in open k o (f k k o (tree (Omega (T k))) same) }
fun all : (n : Nat) -> T # (fin n) { all zero = tz #; all (succ n) = ts # n (all n) }
let boom : Empty = noOmega # (lim # all)
