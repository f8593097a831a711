-- `y` is solved at a supertype of its own, so what `case l` makes of it need not have its type.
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
fun all : (n : Nat) -> T # (fin n) { all zero = tz #; all (succ n) = ts # n (all n) }

data Eq (A : Set) : Set -> Set { refl : Eq A A }
fun cast : [A : Set] -> [B : Set] -> [p : Eq A B] -> A -> B { cast A B refl x = x }
fun absurd : [A : Set] -> [e : Empty] -> A { absurd A () }

data From ++(X : Set) : Set 1 { from (A : Set) (g : A -> X) }
fun Source : [X : Set] -> From X -> Set { Source X (from A g) = A }
fun apply : [X : Set] -> (y : From X) -> Source X y -> X { apply X (from A g) = g }
data Same (a : From (T # omega)) : From (T # omega) -> Set { same : Same a a }

cofun f : [l : Size] -> [k : Size] -> (T k omega -> Empty) -> [y : From (T k omega)]
  -> Same (from (Omega (T l) -> Empty) (\ x -> lim # all)) y -> Q l
{ f l k no y same = case l { ($ j) -> q j (absurd Empty (no (apply (T k omega) y (notSucc j)))) } }

fun noOmega : [i : Size] -> T i omega -> Empty
{ noOmega i (lim (i > k) every) =
    let o : Omega (T k) = is (noOmega k) every in
    open k o (f k k (noOmega k)
      (from (Omega (T k) -> Empty)
            (\ x -> cast (T # omega) (T k omega) (absurd (Eq (T # omega) (T k omega)) (x o)) (lim # all)))
      same) }
let boom : Empty = noOmega # (lim # all)
