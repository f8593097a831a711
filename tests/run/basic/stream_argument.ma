-- A corecursive call passed to an ordinary function stays unevaluated.

data Nat : Set { zero : Nat; succ : Nat -> Nat }

data List ++(A : Set) : Set { nil : List A; cons : A -> List A -> List A }

let one : Nat = succ zero
let two : Nat = succ one
let three : Nat = succ two
let five : Nat = succ (succ three)

sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A ($ i)
} fields head, tail

fun take : [A : Set] -> Nat -> Stream A # -> List A
{ take A zero s = nil
; take A (succ n) (next .# x xs) = cons x (take A n xs)
}

cofun smap : (Nat -> Nat) -> [i : Size] -> Stream Nat i -> Stream Nat i
{ smap f ($ i) (next .i x xs) = next i (f x) (smap f i xs)
}

let prepend : [i : Size] -> Nat -> Stream Nat i -> Stream Nat ($ i) = \ i x s -> next i x s

let through : [A : Set] -> (A -> A) -> A -> A = \ A f x -> f x

cofun climb : [i : Size] -> Nat -> Stream Nat i
{ climb ($ i) n = smap succ ($ i) (prepend i n (through (Stream Nat i) (smap succ i) (climb i n)))
}

eval let a : List Nat = take Nat three (climb # one)

-- out: a = cons 2 (cons 4 (cons 6 nil))
