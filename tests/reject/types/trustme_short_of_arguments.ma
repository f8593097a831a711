-- A data type that `trustme` let pass without all its arguments has no constructors to offer.

data Nat { zero; succ : Nat -> Nat }
data Id [A : Set] (a : A) : A -> Set { refl : Id A a a }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

trustme cofun short : [i : Size] -> Stream i { short ($ i) = short i }
trustme let partial (a : Nat) : Id Nat a = refl
