-- The delay of a successor pattern moves under functions and into records.

data Nat : Set { zero : Nat; succ : Nat -> Nat }
fun add : Nat -> Nat -> Nat { add zero y = y; add (succ x) y = succ (add x y) }
sized codata Stream ++(A : Set) : Size -> Set
{ next : [i : Size] -> (head : A) -> (tail : Stream A i) -> Stream A ($ i)
} fields head, tail

data Two ++(A : Set) : Set { both : (left : A) -> (right : A) -> Two A } fields left, right

cofun steps : [i : Size] -> Two (Nat -> Stream Nat i)
{ steps ($ i) = both (\ n -> next i n (steps i .right (succ n))) (\ n -> next i n (steps i .left (add n n))) }

data Box ++(A : Set) : Set { box : (content : A) -> Box A } fields content

cofun nested : [i : Size] -> Nat -> Box (Two (Stream Nat i))
{ nested ($ i) n =
    let rest : Box (Two (Stream Nat i)) = nested i (succ n) in
    let up : Stream Nat ($ i) = next i n (rest .content .right) in
    let flat : Stream Nat ($ i) = next i 0 (rest .content .left) in
    box (both up flat)
}

cofun inner : Nat -> [i : Size] -> Stream Nat i
{ inner n i = case i { ($ j) -> next j n (inner (succ n) j) } }

eval let a : Stream Nat # = steps # .left 1
eval let b : Stream Nat # = nested # 1 .content .left
eval let c : Stream Nat # = inner 5 #

-- run: --depth 4
-- out: a = next 1 (next 2 (next 4 (next 5 ...)))
-- out: b = next 1 (next 0 (next 3 (next 0 ...)))
-- out: c = next 5 (next 6 (next 7 (next 8 ...)))
