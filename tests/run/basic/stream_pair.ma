-- A corecursive function whose result is a pair of streams.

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

data Two ++(A : Set) : Set { both : (left : A) -> (right : A) -> Two A } fields left, right

cofun swing : [i : Size] -> Nat -> Two (Stream Nat i)
{ swing ($ i) n = let rest : Two (Stream Nat i) = swing i (succ n)
                  in both (next i n (right rest)) (next i zero (left rest))
}

eval let a : List Nat = take Nat five (left (swing # one))

-- out: a = cons 1 (cons 0 (cons 3 (cons 0 (cons 5 nil))))
