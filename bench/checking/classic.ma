-- The twin of `module.ma`, with every argument and each size that it needs written out.
data Bool { false; true }
-- copied from here
data Maybe ++(A : Set) { nothing; just (a : A) }
data Id (A : Set) (a : A) : A -> Set { refl : Id A a a }
sized data Nat : Size -> Set
{ zero : [i : Size] -> Nat $i
; succ : [i : Size] -> Nat i -> Nat $i
}
sized data List ++(A : Set) : Size -> Set
{ nil : [i : Size] -> List A $i
; cons : [i : Size] -> A -> List A i -> List A $i
}
data Vec ++(A : Set) : Nat # -> Set
{ end : Vec A (zero #)
; more : [n : Nat #] -> A -> Vec A n -> Vec A (succ # n)
}
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> A -> Stream A i -> Stream A $i }

fun add : [i : Size] -> Nat i -> Nat # -> Nat #
{ add i (zero (i > j)) n = n
; add i (succ (i > j) m) n = succ # (add j m n)
}
fun minus : [i : Size] -> Nat i -> Nat # -> Nat i
{ minus i (succ (i > j) m) (succ .# n) = minus j m n
; minus i m n = m
}
fun divide : [i : Size] -> Nat i -> Nat # -> Nat i
{ divide i (zero (i > j)) d = zero j
; divide i (succ (i > j) n) d = succ j (divide j (minus j n d) d)
}
fun leq : Nat # -> Nat # -> Bool
{ leq (zero .#) n = true
; leq (succ .# m) (zero .#) = false
; leq (succ .# m) (succ .# n) = leq m n
}
fun append : [A : Set] -> [i : Size] -> List A i -> List A # -> List A #
{ append A i (nil (i > j)) ys = ys
; append A i (cons (i > j) x xs) ys = cons # x (append A j xs ys)
}
fun filter : [A : Set] -> [i : Size] -> (A -> Bool) -> List A i -> List A i
{ filter A i p (nil (i > j)) = nil j
; filter A i p (cons (i > j) x xs) = case p x
    { true -> cons j x (filter A j p xs)
    ; false -> filter A j p xs
    }
}
fun sort : [i : Size] -> List (Nat #) i -> List (Nat #) #
{ sort i (nil (i > j)) = nil #
; sort i (cons (i > j) p xs) =
    append (Nat #) # (sort j (filter (Nat #) j (\ x -> leq x p) xs))
      (cons # p (sort j (filter (Nat #) j (\ x -> leq (succ # p) x) xs)))
}
fun andThen : [A, B : Set] -> Maybe A -> (A -> Maybe B) -> Maybe B
{ andThen A B nothing k = nothing
; andThen A B (just a) k = k a
}
fun each : [A, B : Set] -> [i : Size] -> List A i -> (A -> List B #) -> List B #
{ each A B i (nil (i > j)) k = nil #
; each A B i (cons (i > j) a as) k = append B # (k a) (each A B j as k)
}
fun join : [A : Set] -> [m, n : Nat #] -> Vec A m -> Vec A n -> Vec A (add # m n)
{ join A .(zero #) n end ys = ys
; join A .(succ # m) n (more m x xs) ys = more (add # m n) x (join A m n xs ys)
}
fun cong : [A, B : Set] -> (f : A -> B) -> [a, b : A] -> Id A a b -> Id B (f a) (f b)
{ cong A B f a .a refl = refl }
fun addZero : (n : Nat #) -> Id (Nat #) (add # n (zero #)) n
{ addZero (zero .#) = refl
; addZero (succ .# n) = cong (Nat #) (Nat #) (\ m -> succ # m) (add # n (zero #)) n (addZero n)
}
cofun smap : [A, B : Set] -> [i : Size] -> (A -> B) -> Stream A i -> Stream B i
{ smap A B ($ i) f (next .i x xs) = next i (f x) (smap A B i f xs) }
cofun nats : [i : Size] -> Stream (Nat #) i
{ nats ($ i) = next i (zero #) (smap (Nat #) (Nat #) i (\ m -> succ # m) (nats i)) }
