-- flags: --safe
-- Two projections of `cofun` calls are compared by unfolding both.

data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
sized codata Stream ++(A : Set) : Size -> Set { next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i } fields head, tail
sized codata Eq (A : Set) : Size -> Stream A # -> Stream A # -> Set { eq [i : Size] [s, t : Stream A #] (h : Id A (head s) (head t)) (r : Eq A i (tail s) (tail t)) : Eq A $i s t }
cofun rep : [A : Set] -> A -> [i : Size] -> Stream A i { rep A a ($ i) = next i a (rep A a i) }
cofun map : [A, B : Set] -> (A -> B) -> [i : Size] -> Stream A i -> Stream B i { map A B f ($ i) (next .i a s) = next i (f a) (map A B f i s) }
cofun l : [A, B : Set] -> (f : A -> B) -> (a : A) -> [i : Size] -> Eq B i (rep B (f a) #) (map A B f # (rep A a #))
{ l A B f a ($ i) = eq i (rep B (f a) #) (map A B f # (rep A a #)) refl (l A B f a i) }
cofun mid : [A : Set] -> [i : Size] -> (s : Stream A #) -> Eq A i (map A A (\ x -> x) # s) s
{ mid A ($ i) s = eq i (map A A (\ x -> x) # s) s refl (mid A i (tail s)) }
