-- Only a clash of constructors makes a type empty.

data Nat { zero; succ : Nat -> Nat }
data Bool { true; false }
data Empty {}
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
fun plus : Nat -> Nat -> Nat { plus zero n = n; plus (succ m) n = succ (plus m n) }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

fun inhabited : Bool -> Empty { inhabited () }
fun call : (g : Nat -> Nat) -> Id Nat (g 0) 0 -> Empty { call g () }
fun stuck : (n : Nat) -> Id Nat (plus n 0) 1 -> Empty { stuck n () }
fun abstract : [A : Set] -> A -> Empty { abstract A () }
fun shallow : Stream Nat 0 -> Empty { shallow () }
mutual {
  data First {}
  fun Soon : Set { Soon = Later }
  fun tooSoon : Soon -> Empty { tooSoon () }
  data Later { later }
}
