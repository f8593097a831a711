-- A record of records of streams is coinductive, and the delay moves all the way in.
-- run: --depth 3
-- out: a = next 0 (next 1 (next 0 ...))

data Nat { zero; succ : Nat -> Nat }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A $i
} fields head, tail

data Two ++(A : Set) { two (left : A) (right : A) } fields left, right
cofun four : [i : Size] -> Two (Two (Stream Nat i))
{ four ($ i) = let rest : Two (Two (Stream Nat i)) = four i in
    two (two (next i 0 (rest .right .right)) (next i 2 (rest .left .left))) (two (next i 3 (rest .left .left)) (next i 1 (rest .left .left)))
}
eval let a : Stream Nat # = four # .left .left
